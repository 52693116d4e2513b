alter table import add column retracted boolean not null default false;

create table import_job (
  cohort     integer     not null,
  id         text        not null,
  caller     text        not null,
  state      text        not null,
  done       bigint      not null,
  total      bigint,
  outcome    text,
  updated_at timestamptz not null,
  primary key (cohort, id)
);
comment on table import_job is 'Background imports, so that any node can report on them. Kept a week.';
comment on column import_job.outcome is 'The report or the refusal, as JSON. It may quote the file.';

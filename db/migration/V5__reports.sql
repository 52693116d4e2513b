create table report (
  key        integer generated always as identity primary key,
  cohort     text    not null,
  id         text    not null,
  definition text    not null,
  editions   integer not null,
  next_due   text,
  unique (cohort, id)
);
comment on column report.definition is 'JSON, as the API shows it.';
comment on column report.editions is 'The number of the last edition. Issuing one locks this row.';
comment on column report.next_due is 'A time on the cohort''s wall clock, so that a change of offset repeats none.';

create table edition (
  key       integer generated always as identity primary key,
  report    integer     not null references report,
  number    integer     not null,
  position  bigint      not null,
  issued_at timestamptz not null,
  issued_by text        not null,
  due       text,
  format    integer     not null,
  content   text        not null,
  unique (report, number)
);
comment on column edition.content is 'JSON: the answers with nothing withheld. Patients appear only under pseudonyms.';
create trigger append_only before update or delete or truncate on edition
  for each statement execute function refuse_alteration();
alter table edition enable always trigger append_only;

create table notice (
  key       integer generated always as identity primary key,
  report    integer not null references report,
  edition   integer not null,
  recipient text    not null,
  attempts  integer not null,
  next_at   timestamptz,
  sent_at   timestamptz,
  failure   text,
  unique (report, edition, recipient)
);
create index notice_waiting on notice (next_at) where next_at is not null;
comment on table notice is 'The mail that announces an edition. next_at is null once it is sent or given up.';

-- Every key starts with the cohort and no transaction spans cohorts, so the tables can be
-- partitioned by it. There are no foreign keys: one writer at a time holds a cohort's head row.

create table cohort (
  key        integer generated always as identity primary key,
  id         text    not null unique,
  position   bigint  not null,
  hash       bytea   not null,
  definition bigint  not null,
  patients   integer not null,
  enrolled   integer not null
);
comment on table cohort is 'The head of each log. An append locks its row.';
comment on column cohort.definition is 'The position of the definition in force.';
comment on column cohort.patients is 'How many patient keys have been issued.';
comment on column cohort.enrolled is 'How many patients have a live entry.';

create table event (
  cohort      integer     not null,
  position    bigint      not null,
  type        text        not null,
  patient     integer,
  recorded_at timestamptz not null,
  recorded_by text        not null,
  import      integer,
  format      integer     not null,
  payload     json        not null,
  target      bigint,
  personal    bytea,
  hash        bytea       not null,
  primary key (cohort, position)
);
create index event_of_patient on event (cohort, patient, position);
comment on table event is 'The log. It holds no patient id, birth date or free text.';
comment on column event.payload is 'Not jsonb, because the hash covers its exact text.';
comment on column event.target is 'The position that this event retracts or corrects.';
comment on column event.personal is 'A salted digest of the patient''s id and the event''s detail.';

create function refuse_alteration() returns trigger language plpgsql as $$
begin
  raise exception 'The table % is append-only, and % is refused.', tg_table_name, tg_op
    using errcode = 'insufficient_privilege';
end $$;

create trigger append_only before update or delete or truncate on event
  for each statement execute function refuse_alteration();
alter table event enable always trigger append_only;

create table patient (
  cohort integer not null,
  key    integer not null,
  id     text collate "C",
  salt   bytea,
  primary key (cohort, key),
  unique (cohort, id)
);
comment on table patient is 'Who each key stands for. Keys are consecutive from 0.';

create table event_detail (
  cohort   integer not null,
  patient  integer not null,
  position bigint  not null,
  born     text,
  reason   text,
  primary key (cohort, patient, position)
);
comment on table event_detail is 'The parts of an event that could identify a person.';

create table patient_row (
  cohort     integer          not null,
  patient    integer          not null,
  start      double precision not null,
  stop       double precision not null,
  outcomes   text,
  open       boolean          not null,
  origin     date,
  site       text,
  covariates json             not null
);
create index patient_row_of_patient on patient_row (cohort, patient);
comment on table patient_row is 'Follow-up as (start, stop] rows, written with the events.';

create view cohort_row as
  select c.id as cohort, r.patient, r.start, r.stop, r.outcomes, r.open, r.origin, r.site,
         r.covariates
  from patient_row r join cohort c on c.key = r.cohort;
comment on view cohort_row is 'The stored rows by cohort id, for read-only accounts.';

create table import (
  cohort      integer     not null,
  number      integer     not null,
  recorded_at timestamptz not null,
  recorded_by text        not null,
  file_name   text        not null,
  file_digest text        not null,
  mapping     text        not null,
  first       bigint      not null,
  last        bigint      not null,
  primary key (cohort, number)
);
comment on table import is 'Each import that appended something, and its run of positions.';

create table idempotency (
  cohort  integer not null,
  key     bytea   not null,
  request bytea   not null,
  first   bigint  not null,
  last    bigint  not null,
  primary key (cohort, key)
);
comment on table idempotency is 'Digests of a caller''s key and body, and the positions they made.';

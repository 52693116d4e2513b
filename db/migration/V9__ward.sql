alter table event_detail add column content text;
comment on column event_detail.content is 'JSON: identifiers, dates and free text, the text of a note, or the ids of a renaming or a merger.';

create table patient_alias (
  cohort  integer not null,
  patient integer not null,
  until   bigint  not null,
  id      text collate "C" not null,
  primary key (cohort, patient, until)
);
create index patient_alias_by_id on patient_alias (cohort, id, until);
comment on table patient_alias is 'The ids that patients had before a renaming. They still find the patient.';
comment on column patient_alias.until is 'The last position whose digest covers this id.';

create table unique_identifier (
  cohort  integer not null,
  digest  bytea   not null,
  patient integer not null,
  primary key (cohort, digest)
);
create index unique_identifier_of_patient on unique_identifier (cohort, patient);
comment on table unique_identifier is 'Which enrolled patient has each value of a unique identifier. Derived from the log.';

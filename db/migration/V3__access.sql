create table account (
  id         text primary key,
  kind       text        not null,
  name       text        not null,
  role       text        not null,
  cohorts    text        not null,
  sites      text        not null,
  secret     text        not null,
  disabled   boolean     not null,
  created_at timestamptz not null,
  expires_at timestamptz
);
create unique index account_by_secret on account (secret);
create unique index user_by_name on account (lower(name)) where kind <> 'TOKEN';
comment on table account is 'People and tokens. cohorts and sites are lists, one item a line.';
comment on column account.secret is 'A bcrypt hash, or a SHA-256 digest of a token or of a provider''s subject.';

create table session (
  digest     text primary key,
  account    text        not null references account,
  started_at timestamptz not null,
  used_at    timestamptz not null
);

create table sign_in_attempt (
  name     text primary key,
  failures integer     not null,
  next_at  timestamptz not null
);
comment on column sign_in_attempt.name is 'A digest, since people type passwords into the wrong field.';

create table access_record (
  id      bigint generated always as identity primary key,
  at      timestamptz not null,
  who     text        not null,
  account text        not null,
  action  text        not null,
  cohort  text,
  patient integer,
  detail  text        not null
);
create index access_by_cohort on access_record (cohort, patient, id);
create index access_by_who on access_record (who, id);
comment on column access_record.patient is 'The internal key, which an erasure unlinks.';
create trigger append_only before update or delete or truncate on access_record
  for each statement execute function refuse_alteration();
alter table access_record enable always trigger append_only;

alter table cohort add column secret bytea not null
  default sha256((gen_random_uuid()::text || gen_random_uuid()::text)::bytea);
comment on column cohort.secret is 'The key of the cohort''s pseudonyms and of its digests of erased ids.';

create table erased (
  cohort   integer not null,
  digest   bytea   not null,
  position bigint  not null,
  primary key (cohort, digest, position)
);
comment on table erased is 'Keyed digests of erased ids, so that a later extract does not bring them back.';

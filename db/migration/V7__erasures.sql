-- An erasure is known by its time, which a restore does not change, and not by its position.
alter table erased add column at timestamptz;
update erased set at = coalesce(
  (select e.recorded_at from event e where e.cohort = erased.cohort and e.position = erased.position),
  clock_timestamp());
alter table erased alter at set not null, drop constraint erased_pkey, add primary key (cohort, digest, at);

create table erasure_lift (
  cohort integer     not null,
  digest bytea       not null,
  at     timestamptz not null,
  primary key (cohort, digest, at)
);
comment on table erasure_lift is 'When an erased id was allowed again. The erased record stays erased.';

alter table access_record add column patients bytea;
comment on column access_record.patients is 'For a list or an export, one bit for each patient key that it held.';

-- The text of an access record or an edition may lose words to an erasure. Nothing else may change.
create function refuse_all_but_erasure() returns trigger language plpgsql as $$
declare
  before text := to_jsonb(old) ->> tg_argv[0];
  after  text := to_jsonb(new) ->> tg_argv[0];
begin
  if before not like replace(regexp_replace(after, '([\\%_])', '\\\1', 'g'), '[erased]', '%') then
    raise exception 'The table % is append-only, and only an erasure may change its text.', tg_table_name
      using errcode = 'insufficient_privilege';
  end if;
  return new;
end $$;

drop trigger append_only on access_record;
create trigger append_only
  before update of id, at, who, account, action, cohort, patient, patients or delete or truncate
  on access_record for each statement execute function refuse_alteration();
create trigger erasure_only before update on access_record
  for each row execute function refuse_all_but_erasure('detail');
alter table access_record enable always trigger append_only, enable always trigger erasure_only;

drop trigger append_only on edition;
create trigger append_only
  before update of key, report, number, position, issued_at, issued_by, due, format or delete or truncate
  on edition for each statement execute function refuse_alteration();
create trigger erasure_only before update on edition
  for each row execute function refuse_all_but_erasure('content');
alter table edition enable always trigger append_only, enable always trigger erasure_only;

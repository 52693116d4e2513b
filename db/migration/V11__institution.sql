create table institution (
  key    integer generated always as identity primary key,
  name   text        not null,
  logo   bytea,
  set_at timestamptz not null default clock_timestamp(),
  set_by text        not null
);
comment on table institution is 'Each name and logo that editions have been headed with. The last row is in use, and an edition stores the key of its own.';
comment on column institution.name is 'Empty if there is none.';
comment on column institution.logo is 'A PNG.';
create trigger append_only before update or delete or truncate on institution
  for each statement execute function refuse_alteration();
alter table institution enable always trigger append_only;

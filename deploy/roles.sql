-- Riskset's database and its two roles. Run it with psql 15 or later, as a superuser or as a managed
-- server's administrator (CREATEROLE and CREATEDB), with OWNER_PASSWORD and SERVICE_PASSWORD in the
-- environment. Running it again sets the passwords, and changes nothing else.
\set ON_ERROR_STOP on
\getenv owner_password OWNER_PASSWORD
\getenv service_password SERVICE_PASSWORD
\if :{?owner_password} \else \set owner_password '' \endif
\if :{?service_password} \else \set service_password '' \endif
select :'owner_password' = '' or :'service_password' = '' as no_password \gset
\if :no_password
  do $$ begin raise 'Set OWNER_PASSWORD and SERVICE_PASSWORD in the environment.'; end $$;
\endif

select format('create role %I', name) from unnest(array['riskset_owner', 'riskset_service']) name
  where to_regrole(name) is null \gexec
alter role riskset_owner login password :'owner_password';
alter role riskset_service login password :'service_password';

-- Only a member of a role may give it a database.
select 'grant riskset_owner to current_user' where not pg_has_role('riskset_owner', 'usage') \gexec
select $$create database riskset owner riskset_owner encoding 'UTF8' template template0$$
  where not exists (select from pg_database where datname = 'riskset') \gexec
revoke all on database riskset from public;
grant connect on database riskset to riskset_service;

-- PostgreSQL would otherwise log failing statements and their values.
do $$
declare
  setting text;
begin
  foreach setting in array array[
    'log_min_messages = log', 'log_min_error_statement = panic', 'log_error_verbosity = terse']
  loop
    begin
      execute 'alter database riskset set ' || setting;
    exception when insufficient_privilege then
      raise warning 'Set % by hand in the server''s parameters, or its log may hold patient data.', setting;
    end;
  end loop;
end $$;

alter table account add column role_from text;
update account set role_from = 'PROVIDER' where kind = 'PROVIDER';
comment on column account.role_from is 'For someone of the identity provider: whether it, an admin or nobody yet gave the role.';

alter table session add column id_token text;
comment on column session.id_token is 'The provider''s ID token, which names the session to end there at sign-out.';

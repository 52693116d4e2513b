create table panel (
  id       text primary key,
  cohort   text        not null,
  title    text        not null,
  question text        not null,
  added_at timestamptz not null
);
comment on table panel is 'The analyses that are pinned to a cohort''s dashboard.';

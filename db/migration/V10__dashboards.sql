create table dashboard (
  key    integer generated always as identity primary key,
  cohort text not null,
  id     text not null,
  title  text not null,
  layout text[],
  unique (cohort, id)
);
comment on table dashboard is 'A cohort''s dashboards. The one called main has no row until it is changed.';
comment on column dashboard.title is 'Empty until main is renamed.';
comment on column dashboard.layout is 'Its standard and pinned panels, in order. Null means the default panels. A pinned panel that is not listed comes last.';

alter table panel add column dashboard text not null default 'main';

create table area_map (
  key      integer generated always as identity primary key,
  cohort   text not null,
  category text not null,
  property text,
  source   text not null,
  outlines text not null,
  digest   bytea not null,
  unique (cohort, category)
);
comment on table area_map is 'The areas on which a category''s levels are drawn.';
comment on column area_map.property is 'The property that names each area. Null until an admin has chosen it.';
comment on column area_map.outlines is 'JSON: each feature''s properties, and its projected and simplified rings.';

-- Notices now announce the troubles of feeds as well as editions.
alter table notice drop constraint notice_report_fkey;
alter table notice drop constraint notice_report_edition_recipient_key;
alter table notice rename column report to subject;
alter table notice rename column edition to number;
alter table notice add column topic text not null default 'edition';
alter table notice add unique (topic, subject, number, recipient);
comment on table notice is 'Mail that is to be sent, or was. next_at is null once it is sent or given up.';
comment on column notice.subject is 'The key of a report or of a feed, as the topic says.';
comment on column notice.number is 'The number of the edition, or of the feed''s episode of trouble.';

create table feed (
  key           integer generated always as identity primary key,
  cohort        text        not null,
  id            text        not null,
  definition    text        not null,
  owner         text        not null,
  paused        boolean     not null,
  silence_hours integer,
  next_due      timestamptz,
  created_at    timestamptz not null default clock_timestamp(),
  arrived_at    timestamptz,
  failing_since timestamptz,
  retracted     integer,
  accepted      bytea,
  runs          integer     not null default 0,
  files         integer     not null default 0,
  episodes      integer     not null default 0,
  mailed        integer     not null default 0,
  calm_since    timestamptz,
  unique (cohort, id)
);
comment on table feed is 'Imports that run on a schedule. Whoever changes a feed''s runs or files locks its row first.';
comment on column feed.definition is 'JSON, as the API shows it.';
comment on column feed.owner is 'The account under whose rights it runs.';
comment on column feed.silence_hours is 'The stated limit of silence, or the one that the schedule implies.';
comment on column feed.arrived_at is 'When it last appended an event.';
comment on column feed.retracted is 'One of its imports, whose retraction has paused it.';
comment on column feed.accepted is 'The problems of the file that was last dismissed, as in feed_file.problems.';
comment on column feed.mailed is 'The gravity of the trouble that has been mailed; 0 outside an episode.';
comment on column feed.calm_since is 'Since when its trouble has been less grave than that.';

create table feed_receipt (
  feed   integer not null references feed on delete cascade,
  file   bytea,
  import integer
);
create index feed_receipt_of_feed on feed_receipt (feed, import);
comment on table feed_receipt is 'The files that a feed has dealt with, and the imports that it made. It outlasts the runs.';
comment on column feed_receipt.file is 'A keyed digest of the key that a folder gave the file; null for an export.';

create table feed_run (
  feed         integer     not null references feed on delete cascade,
  number       integer     not null,
  state        text        not null,
  requested_by text,
  dry_run      boolean     not null,
  retry        boolean     not null,
  attempt      integer     not null,
  queued_at    timestamptz not null default clock_timestamp(),
  started_at   timestamptz,
  ended_at     timestamptz,
  lease        text,
  renewed_at   timestamptz,
  failure      text,
  notes        text        not null default '[]',
  primary key (feed, number)
);
create unique index feed_run_unfinished on feed_run (feed) where ended_at is null;
comment on column feed_run.requested_by is 'Null if the schedule started it.';
comment on column feed_run.lease is 'A random text that only the node that is running it knows.';

create table feed_file (
  feed      integer not null,
  run       integer not null,
  number    integer not null,
  name      text    not null,
  series    bytea   not null,
  receipt   bytea,
  state     text    not null,
  open      boolean not null,
  overtaken boolean not null,
  import    integer,
  rows      integer not null,
  appended  bigint  not null,
  enrolled  integer not null,
  skipped   integer not null,
  problems  bytea,
  report    text    not null,
  primary key (feed, number),
  foreign key (feed, run) references feed_run on delete cascade
);
create index feed_file_of_run on feed_file (feed, run, number);
create index feed_file_open on feed_file (feed, number) where open;
comment on column feed_file.series is 'A keyed digest that the versions of one file, or all exports, share.';
comment on column feed_file.open is 'Whether it was refused, retracted or imported in part, and nobody has dealt with that.';
comment on column feed_file.overtaken is 'Whether a later file was imported while this one was open.';
comment on column feed_file.problems is 'A keyed digest of who has which problem; null if there is none.';
comment on column feed_file.report is 'JSON, which may quote the file. It is empty once erasure or age has removed it.';

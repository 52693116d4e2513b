-- What the service's role may do. It owns nothing, so it can neither change an event nor switch off
-- the trigger that guards them. ./riskset migrate --service-role ROLE applies this under that name.

revoke all on
  flyway_schema_history, cohort, event, patient, event_detail, patient_row, cohort_row, import,
  import_job, idempotency, erased, erasure_lift, account, session, sign_in_attempt, access_record,
  panel, report, edition, notice, checkpoint, checkpoint_part, patient_alias, unique_identifier,
  dashboard, area_map, institution, feed, feed_receipt, feed_run, feed_file
  from riskset_service;

grant select on flyway_schema_history, cohort_row to riskset_service;

-- The log, and the other records that only grow.
grant select, insert on event, access_record, edition, erased, erasure_lift, institution
  to riskset_service;

-- An append moves the head.
grant select, insert, update (position, hash, definition, patients, enrolled) on cohort
  to riskset_service;

-- An erasure removes what identifies a patient, and a renaming changes their id. Verification finds
-- any other change.
grant select, insert, update (id, salt) on patient to riskset_service;
grant select, insert, update (reason, content), delete on event_detail to riskset_service;
grant select, insert, delete on patient_alias, unique_identifier to riskset_service;
grant select, insert, update (request) on idempotency to riskset_service;
grant select, insert, update (file_name, file_digest, mapping, retracted) on import
  to riskset_service;

-- A trigger lets these texts lose words to an erasure, and refuses any other change.
grant update (detail) on access_record to riskset_service;
grant update (content) on edition to riskset_service;

-- Derived rows, accounts and working state.
grant select, insert, update on account, notice to riskset_service;
grant select, insert, update, delete on
  patient_row, checkpoint, checkpoint_part, import_job, session, sign_in_attempt, panel, report,
  dashboard, area_map, feed, feed_receipt, feed_run, feed_file
  to riskset_service;

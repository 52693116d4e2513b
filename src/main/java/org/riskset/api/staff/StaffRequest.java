package org.riskset.api.staff;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import java.io.InputStream;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.api.http.Requests;
import org.riskset.json.EventJson;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.json.LogEntry;
import org.riskset.log.append.Append;
import org.riskset.log.append.EventLog;
import org.riskset.log.staff.RecordActions;
import org.riskset.ward.RecordChanges;

/** Who asks for a staff action, its JSON body, and its idempotency key if it has one. */
record StaffRequest(Caller caller, Fields fields, Append.@Nullable Retry retry) {
  static StaffRequest read(
      HttpServerRequest request, InputStream body, Caller caller, String... known) {
    Requests.takesNone(request);
    JsonNode json = Requests.json(body);
    // The path names the patient, so the same body on another path is another request.
    return new StaffRequest(
        caller,
        Fields.of(json, "The body").only(known),
        Requests.retry(request, caller, () -> request.path() + Json.canonical(json)));
  }

  String text(String name) {
    return fields.text(name);
  }

  /** Does the action once, however often the request is sent. */
  LogEntry append(RecordChanges changes, String cohort, Function<RecordActions, LogEntry> action) {
    return changes.make(caller, cohort, retry, actions -> List.of(action.apply(actions))).get(0);
  }

  /** As {@link #append}, and answers with the entry's JSON. */
  JsonNode make(
      RecordChanges changes,
      EventLog log,
      String cohort,
      Function<RecordActions, LogEntry> action) {
    return EventJson.write(append(changes, cohort, action), log.clock(cohort));
  }
}

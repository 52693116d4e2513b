package org.riskset.api.staff;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.api.http.Requests;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.log.append.Append;

/** The JSON body of a staff action, and its idempotency key if it has one. */
record StaffRequest(Fields fields, Append.@Nullable Retry retry) {
  static StaffRequest read(
      HttpServerRequest request, InputStream body, Caller caller, String... known) {
    Requests.takesNone(request);
    JsonNode json = Requests.json(body);
    // The path names the patient, so the same body on another path is another request.
    return new StaffRequest(
        Fields.of(json, "The body").only(known),
        Requests.retry(request, caller, () -> request.path() + Json.canonical(json)));
  }

  String text(String name) {
    return fields.text(name);
  }
}

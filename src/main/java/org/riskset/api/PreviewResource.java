package org.riskset.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.api.http.Requests;
import org.riskset.api.http.Upload;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/** Previews a file for a cohort that does not exist yet. */
@Path("/api/v1/imports/preview")
public class PreviewResource {
  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  @RequiresPermission(Permission.RECORD)
  public JsonNode preview(HttpServerRequest request, MultipartFormDataInput form) {
    Requests.takesNone(request);
    Upload upload = new Upload(form, "file", "dictionary", "format", "answers");
    Fields given =
        Fields.nested(upload.has("answers") ? upload.json("answers") : Json.object(), "answers");
    Map<String, String> answers = new LinkedHashMap<>();
    given.names().forEach(id -> answers.put(id, Fields.code(given.node(id), given.path(id))));
    Preview preview =
        Preview.forNewCohort(
            upload.file(),
            upload.fileName(),
            upload.has("dictionary") ? upload.file("dictionary") : null,
            new CohortPlan(upload.fileName()),
            upload.has("format") ? upload.json("format") : Json.object(),
            answers);
    preview.interview().checkAnswers();
    return preview.json();
  }
}

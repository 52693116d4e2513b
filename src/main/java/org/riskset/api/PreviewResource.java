package org.riskset.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.intake.preview.Preview;
import org.riskset.log.Json;

/** A look at a file before there is a cohort for it. */
@Path("/api/v1/imports/preview")
public class PreviewResource {
  @POST
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  @Needs(Permission.RECORD)
  public ObjectNode preview(HttpServerRequest request, MultipartFormDataInput form) {
    Requests.takesNone(request);
    Upload upload = new Upload(form, "file", "format");
    return Preview.of(
        upload.file(),
        upload.fileName(),
        upload.has("format") ? upload.json("format") : Json.object());
  }
}

package org.riskset.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.api.http.Requests;
import org.riskset.base.Refusal;
import org.riskset.json.Fields;
import org.riskset.report.institution.Institution;
import org.riskset.report.institution.Institutions;
import org.riskset.report.institution.Logo;
import org.riskset.result.Results;

/** Routes for the name and logo that head each edition. */
@Path("/api/v1/institution")
public class InstitutionResource {
  record Described(@Nullable String name, boolean hasLogo) {}

  private final Institutions institutions;
  private final CurrentCaller current;

  InstitutionResource(Institutions institutions, CurrentCaller current) {
    this.institutions = institutions;
    this.current = current;
  }

  @GET
  @RequiresPermission(Permission.READ_RESULTS)
  public JsonNode read(HttpServerRequest request) {
    Requests.takesNone(request);
    return describe(institutions.current());
  }

  @PUT
  @RequiresPermission(Permission.MANAGE_SERVER)
  public JsonNode rename(HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    // A client may send back what it read, so hasLogo is accepted.
    Fields fields = Fields.of(Requests.json(body), "An institution").only("name", "hasLogo");
    String name = fields.optional("name", fields::text).orElse("").strip();
    return describe(institutions.rename(current.caller(), name));
  }

  @GET
  @Path("logo")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response logo(HttpServerRequest request) {
    Requests.takesNone(request);
    Logo logo = institutions.current().logo();
    if (logo == null) {
      throw Refusal.notFound("The institution has no logo.");
    }
    return Response.ok(logo.png(), "image/png").build();
  }

  @PUT
  @Path("logo")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public JsonNode replaceLogo(HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    return describe(institutions.replaceLogo(current.caller(), Logo.read(body)));
  }

  @DELETE
  @Path("logo")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public void removeLogo(HttpServerRequest request) {
    Requests.takesNone(request);
    institutions.replaceLogo(current.caller(), null);
  }

  private static JsonNode describe(Institution institution) {
    return Results.tree(
        new Described(
            institution.name().isEmpty() ? null : institution.name(), institution.logo() != null));
  }
}

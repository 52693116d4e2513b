package org.riskset.api;

import static org.riskset.cohort.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.Objects;
import org.riskset.access.Call;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.analysis.Analyses;
import org.riskset.analysis.Results;
import org.riskset.analysis.Verification;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Refusal;
import org.riskset.live.Forgetting;
import org.riskset.log.Cohorts;
import org.riskset.log.DefinitionJson;
import org.riskset.log.EventLog;
import org.riskset.log.Fields;
import org.riskset.log.Json;
import org.riskset.log.Verdict;

/** Cohorts and their definitions. */
@Path("/api/v1/cohorts")
public class CohortResource {
  private final EventLog log;
  private final Cohorts cohorts;
  private final Verification verification;
  private final Call call;
  private final Analyses analyses;
  private final Forgetting forgetting;

  CohortResource(
      Forgetting forgetting,
      Analyses analyses,
      EventLog log,
      Cohorts cohorts,
      Verification verification,
      Call call) {
    this.forgetting = forgetting;
    this.analyses = analyses;
    this.log = log;
    this.cohorts = cohorts;
    this.verification = verification;
    this.call = call;
  }

  @GET
  @Needs(Permission.READ_RESULTS)
  public ObjectNode list(HttpServerRequest request) {
    Requests.takesNone(request);
    ObjectNode json = Json.object();
    ArrayNode list = json.putArray("cohorts");
    cohorts.sizes().stream()
        .filter(size -> call.caller().grant().covers(size.id()))
        .forEach(size -> list.add(describe(size)));
    return json;
  }

  @POST
  @Needs(Permission.MANAGE_SERVER)
  public Response create(HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Definition definition = DefinitionJson.read(Requests.json(body));
    log.create(definition, call.caller().name());
    return Response.status(Response.Status.CREATED)
        .header(HttpHeaders.LOCATION, "/api/v1/cohorts/" + definition.id())
        .type(MediaType.APPLICATION_JSON)
        .entity(describe(cohorts.size(definition.id())))
        .build();
  }

  @GET
  @Path("{cohort}")
  @Needs(Permission.READ_RESULTS)
  public ObjectNode read(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    return describe(cohorts.size(log.head(cohort).id()));
  }

  @PUT
  @Path("{cohort}")
  @Needs(Permission.MANAGE_COHORT)
  public ObjectNode amend(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    String id = log.head(cohort).id();
    JsonNode json = Requests.json(body);
    if (json instanceof ObjectNode object && !object.has("id")) {
      object.put("id", id);
    }
    Definition definition = DefinitionJson.read(json);
    if (!definition.id().equals(id)) {
      throw Refusal.invalid("id cannot change from %s.", quote(id));
    }
    Fields fields = Fields.of(json, "A definition");
    log.amend(
        definition, fields.optional("position", fields::whole).orElse(null), call.caller().name());
    return describe(cohorts.size(id));
  }

  @GET
  @Path("{cohort}/verification")
  @Needs(Permission.MANAGE_COHORT)
  public ObjectNode verify(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    Verdict verdict = verification.verify(cohort);
    return Json.object()
        .put("ok", verdict.ok())
        .put("position", verdict.position())
        .put("hash", verdict.hash().toString())
        .put("problem", Objects.toString(verdict.problem(), null));
  }

  @POST
  @Path("{cohort}/erasures")
  @Needs(Permission.MANAGE_COHORT)
  public JsonNode erase(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Fields fields = Fields.of(Requests.json(body), "An erasure").only("patient", "reason");
    return Results.tree(
        forgetting.erase(call.caller(), cohort, fields.text("patient"), fields.text("reason")));
  }

  @POST
  @Path("{cohort}/erasures/lifts")
  @Needs(Permission.MANAGE_COHORT)
  public ObjectNode liftErasure(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Fields fields =
        Fields.of(Requests.json(body), "The lift of an erasure").only("patient", "reason");
    forgetting.lift(call.caller(), cohort, fields.text("patient"), fields.text("reason"));
    return Json.object().put("lifted", true);
  }

  private ObjectNode describe(Cohorts.Size size) {
    return DefinitionJson.write(log.head(size.id()).definition())
        .put("position", size.position())
        .put(
            "patients",
            analyses.patients(call.caller(), size).stream().boxed().findFirst().orElse(null));
  }
}

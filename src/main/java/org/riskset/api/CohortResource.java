package org.riskset.api;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.api.http.Requests;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.engine.Analyses;
import org.riskset.engine.Verification;
import org.riskset.feed.watch.FeedWarning;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Fields;
import org.riskset.live.PatientEraser;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.Cohorts;
import org.riskset.log.store.Head;
import org.riskset.log.upkeep.VerificationResult;
import org.riskset.result.Results;

/** Routes for cohorts: their definitions, verification and erasures. */
@Path("/api/v1/cohorts")
public class CohortResource {
  record CohortList(List<ObjectNode> cohorts) {}

  record Verified(boolean ok, long position, String hash, @Nullable String problem) {}

  record Lifted(boolean lifted) {}

  private final EventLog log;
  private final Cohorts cohorts;
  private final Verification verification;
  private final CurrentCaller current;
  private final Analyses analyses;
  private final PatientEraser eraser;
  private final FeedWatch feeds;

  CohortResource(
      PatientEraser eraser,
      Analyses analyses,
      EventLog log,
      Cohorts cohorts,
      Verification verification,
      CurrentCaller current,
      FeedWatch feeds) {
    this.feeds = feeds;
    this.eraser = eraser;
    this.analyses = analyses;
    this.log = log;
    this.cohorts = cohorts;
    this.verification = verification;
    this.current = current;
  }

  @GET
  @RequiresPermission(Permission.READ_RESULTS)
  public JsonNode list(HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(
        new CohortList(
            cohorts.sizes().stream()
                .filter(size -> current.caller().grant().covers(size.id()))
                .map(this::describe)
                .toList()));
  }

  @POST
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response create(HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Definition definition = DefinitionJson.read(Requests.json(body));
    log.create(definition, current.caller().name());
    return Response.status(Response.Status.CREATED)
        .header(HttpHeaders.LOCATION, "/api/v1/cohorts/" + definition.id())
        .type(MediaType.APPLICATION_JSON)
        .entity(describe(cohorts.size(definition.id())))
        .build();
  }

  @GET
  @Path("{cohort}")
  @RequiresPermission(Permission.READ_RESULTS)
  public ObjectNode read(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    return describe(cohorts.size(log.head(cohort).id()));
  }

  @PUT
  @Path("{cohort}")
  @RequiresPermission(Permission.MANAGE_COHORT)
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
        definition,
        fields.optional("position", fields::whole).orElse(null),
        current.caller().name());
    return describe(cohorts.size(id));
  }

  @GET
  @Path("{cohort}/verification")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode verify(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    VerificationResult result = verification.verify(cohort);
    return Results.tree(
        new Verified(
            result.ok(),
            result.position(),
            result.hash().toString(),
            Objects.toString(result.problem(), null)));
  }

  @POST
  @Path("{cohort}/erasures")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode erase(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Fields fields = Fields.of(Requests.json(body), "An erasure").only("patient", "reason");
    return Results.tree(
        eraser.erase(current.caller(), cohort, fields.text("patient"), fields.text("reason")));
  }

  @POST
  @Path("{cohort}/erasures/lifts")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode liftErasure(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Fields fields =
        Fields.of(Requests.json(body), "The lift of an erasure").only("patient", "reason");
    eraser.lift(current.caller(), cohort, fields.text("patient"), fields.text("reason"));
    return Results.tree(new Lifted(true));
  }

  private ObjectNode describe(Cohorts.Size size) {
    Head head = log.head(size.id());
    return DefinitionJson.write(head.definition())
        .put("position", size.position())
        .put(
            "patients",
            analyses.patients(current.caller(), size).stream().boxed().findFirst().orElse(null))
        .set(
            "feedWarnings",
            Results.tree(feeds.warnings(head).stream().map(FeedWarning::described).toList()));
  }
}

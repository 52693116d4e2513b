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
import org.riskset.analysis.Verification;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Refusal;
import org.riskset.log.Cohorts;
import org.riskset.log.DefinitionJson;
import org.riskset.log.EventLog;
import org.riskset.log.Json;
import org.riskset.log.Verdict;

/** Cohorts and their definitions. */
@Path("/api/v1/cohorts")
public class CohortResource {
  private final EventLog log;
  private final Cohorts cohorts;
  private final Verification verification;
  private final Call call;

  CohortResource(EventLog log, Cohorts cohorts, Verification verification, Call call) {
    this.log = log;
    this.cohorts = cohorts;
    this.verification = verification;
    this.call = call;
  }

  @GET
  public ObjectNode list(HttpServerRequest request) {
    Requests.takesNone(request);
    ObjectNode json = Json.object();
    ArrayNode list = json.putArray("cohorts");
    cohorts.sizes().forEach(size -> list.add(describe(size)));
    return json;
  }

  @POST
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
  public ObjectNode read(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    return describe(cohorts.size(log.head(cohort).id()));
  }

  @PUT
  @Path("{cohort}")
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
    log.amend(definition, call.caller().name());
    return describe(cohorts.size(id));
  }

  @GET
  @Path("{cohort}/verification")
  public ObjectNode verify(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    Verdict verdict = verification.verify(cohort);
    return Json.object()
        .put("ok", verdict.ok())
        .put("position", verdict.position())
        .put("hash", verdict.hash().toString())
        .put("problem", Objects.toString(verdict.problem(), null));
  }

  private ObjectNode describe(Cohorts.Size size) {
    return DefinitionJson.write(log.head(size.id()).definition())
        .put("position", size.position())
        .put("patients", size.patients());
  }
}

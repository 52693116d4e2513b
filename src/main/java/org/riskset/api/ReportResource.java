package org.riskset.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Instant;
import java.util.Optional;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.Reports;
import org.riskset.report.document.EditionFormat;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.Recomputation;
import org.riskset.report.issue.Editions;
import org.riskset.report.notice.Notices;
import org.riskset.result.Results;

/** Routes for reports and their editions. */
@Path("/api/v1/cohorts/{cohort}/reports")
public class ReportResource {
  static final Parameter<EditionFormat> FORMAT =
      Parameter.choice("format", EditionFormat.JSON, Message.of("The form of the edition."));

  private final EventLog log;
  private final Reports reports;
  private final Editions editions;
  private final Notices notices;
  private final CurrentCaller current;

  ReportResource(
      EventLog log, Reports reports, Editions editions, Notices notices, CurrentCaller current) {
    this.log = log;
    this.reports = reports;
    this.editions = editions;
    this.notices = notices;
    this.current = current;
  }

  @GET
  @RequiresPermission(Permission.READ_RESULTS)
  public ObjectNode list(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    ObjectNode json = Json.object().put("position", head.position());
    json.putArray("reports")
        .addAll(
            reports.all(current.caller(), head).stream()
                .map(filed -> describe(filed, head))
                .toList());
    return json;
  }

  @POST
  @RequiresPermission(Permission.PUBLISH)
  public Response define(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    Report report = Report.read(Requests.json(body), head.definition(), current.caller().sites());
    return created(
        cohort, report.id(), describe(reports.define(current.caller(), head, report), head));
  }

  @GET
  @Path("{report}")
  @RequiresPermission(Permission.READ_RESULTS)
  public ObjectNode read(String cohort, String report, HttpServerRequest request) {
    Requests.takesNone(request);
    return describe(filed(cohort, report), log.head(cohort));
  }

  @PUT
  @Path("{report}")
  @RequiresPermission(Permission.PUBLISH)
  public ObjectNode amend(
      String cohort, String report, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    JsonNode json = Requests.json(body);
    if (json instanceof ObjectNode object && !object.has("id")) {
      object.put("id", report);
    }
    return describe(
        reports.amend(
            current.caller(),
            head,
            report,
            before -> {
              Report after = Report.read(json, head.definition(), before.sites());
              if (!after.equals(before)) {
                before.checkUnchangedSince(Fields.of(json, "A report").textOrNull("revision"));
              }
              return after;
            }),
        head);
  }

  @DELETE
  @Path("{report}")
  @RequiresPermission(Permission.PUBLISH)
  public Response remove(String cohort, String report, HttpServerRequest request) {
    Requests.takesNone(request);
    reports.remove(current.caller(), log.head(cohort), report);
    return Response.noContent().build();
  }

  @GET
  @Path("{report}/editions")
  @RequiresPermission(Permission.READ_RESULTS)
  public ObjectNode editions(String cohort, String report, HttpServerRequest request) {
    Requests.takesNone(request);
    Reports.Filed filed = filed(cohort, report);
    ObjectNode json = Json.object().set("editions", Results.tree(editions.all(filed)));
    return current.caller().may(Permission.PUBLISH)
        ? json.set("notices", Results.tree(notices.of(filed)))
        : json;
  }

  @POST
  @Path("{report}/editions")
  @RequiresPermission(Permission.PUBLISH)
  public Response issue(String cohort, String report, HttpServerRequest request) {
    Requests.takesNone(request);
    Edition.Issue issue = editions.issue(current.caller(), cohort, report);
    return created(cohort, report + "/editions/" + issue.edition(), Results.tree(issue));
  }

  @GET
  @Path("{report}/editions/{edition: \\d+}")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response open(String cohort, String report, int edition, HttpServerRequest request) {
    EditionFormat format = Requests.arguments(request, FORMAT).get(FORMAT);
    return format.answer(
        editions.open(current.caller(), cohort, filed(cohort, report), edition), current.caller());
  }

  @GET
  @Path("{report}/editions/{edition: \\d+}/verification")
  @RequiresPermission(Permission.READ_RESULTS)
  public ObjectNode recompute(
      String cohort, String report, int edition, HttpServerRequest request) {
    Requests.takesNone(request);
    Recomputation again = editions.recompute(cohort, filed(cohort, report), edition);
    ObjectNode json =
        Json.object()
            .put("ok", again.ok())
            .put("position", again.position())
            .put("hash", again.hash().toString());
    again.problems().stream().map(Message::toString).forEach(json.putArray("problems")::add);
    return json;
  }

  private Reports.Filed filed(String cohort, String report) {
    return reports.named(current.caller(), log.head(cohort), report);
  }

  private static Response created(String cohort, String path, JsonNode body) {
    return Response.status(Response.Status.CREATED)
        .header(HttpHeaders.LOCATION, "/api/v1/cohorts/" + cohort + "/reports/" + path)
        .type(MediaType.APPLICATION_JSON)
        .entity(body)
        .build();
  }

  /** Only those who may change the recipients see them. */
  private ObjectNode describe(Reports.Filed filed, Head head) {
    ObjectNode json =
        filed
            .report()
            .json()
            .put("revision", filed.report().revision())
            .put("editions", filed.editions())
            .put("nextDue", filed.due(head).map(Instant::toString).orElse(null));
    ArrayNode warnings = json.putArray("warnings");
    Optional.ofNullable(filed.report().schedule())
        .ifPresent(
            schedule -> schedule.warnings().forEach(warning -> warnings.add(warning.toString())));
    return current.caller().may(Permission.PUBLISH) ? json : json.without("recipients");
  }
}

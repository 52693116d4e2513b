package org.riskset.api;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.json.Fields;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.ReportJson;
import org.riskset.report.definition.Reports;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.Recomputation;
import org.riskset.report.issue.Editions;
import org.riskset.report.notice.EditionNotices;
import org.riskset.report.output.EditionFormat;
import org.riskset.result.Results;

/** Routes for reports and their editions. */
@Path("/api/v1/cohorts/{cohort}/reports")
public class ReportResource {
  static final Parameter<EditionFormat> FORMAT =
      Parameter.choice("format", EditionFormat.JSON, Message.of("The form of the edition."));

  record DescribedReport(
      @JsonUnwrapped ReportJson report,
      String revision,
      int editions,
      @Nullable Instant nextDue,
      List<String> warnings) {}

  record ReportList(long position, List<DescribedReport> reports) {}

  /** {@code notices} is absent for a caller who may not see the recipients. */
  record EditionList(
      List<Edition.Issue> editions,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<EditionNotices.Notice> notices) {}

  record Verified(boolean ok, long position, String hash, List<String> problems) {}

  private final EventLog log;
  private final Reports reports;
  private final Editions editions;
  private final EditionNotices notices;
  private final CurrentCaller current;

  ReportResource(
      EventLog log,
      Reports reports,
      Editions editions,
      EditionNotices notices,
      CurrentCaller current) {
    this.log = log;
    this.reports = reports;
    this.editions = editions;
    this.notices = notices;
    this.current = current;
  }

  @GET
  @RequiresPermission(Permission.READ_RESULTS)
  public JsonNode list(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    return Results.tree(
        new ReportList(
            head.position(),
            reports.all(current.caller(), head).stream()
                .map(filed -> describe(filed, head))
                .toList()));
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
  public JsonNode read(String cohort, String report, HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(describe(filed(cohort, report), log.head(cohort)));
  }

  @PUT
  @Path("{report}")
  @RequiresPermission(Permission.PUBLISH)
  public JsonNode amend(String cohort, String report, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    JsonNode json = Requests.json(body);
    if (json instanceof ObjectNode object && !object.has("id")) {
      object.put("id", report);
    }
    Reports.Filed amended =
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
            });
    return Results.tree(describe(amended, head));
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
  public JsonNode editions(String cohort, String report, HttpServerRequest request) {
    Requests.takesNone(request);
    Reports.Filed filed = filed(cohort, report);
    return Results.tree(
        new EditionList(
            editions.all(filed),
            current.caller().may(Permission.PUBLISH)
                ? notices.of(filed).stream().map(EditionNotices.Notice::of).toList()
                : null));
  }

  @POST
  @Path("{report}/editions")
  @RequiresPermission(Permission.PUBLISH)
  public Response issue(String cohort, String report, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Fields fields = Fields.of(Requests.optionalJson(body), "An edition").only("comment");
    String comment = fields.optional("comment", fields::text).orElse("");
    Edition.Issue issue = editions.issue(current.caller(), cohort, report, comment);
    return created(cohort, report + "/editions/" + issue.edition(), issue);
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
  public JsonNode recompute(String cohort, String report, int edition, HttpServerRequest request) {
    Requests.takesNone(request);
    Recomputation again = editions.recompute(cohort, filed(cohort, report), edition);
    return Results.tree(
        new Verified(
            again.ok(),
            again.position(),
            again.hash().toString(),
            again.problems().stream().map(Message::toString).toList()));
  }

  private Reports.Filed filed(String cohort, String report) {
    return reports.named(current.caller(), log.head(cohort), report);
  }

  private static Response created(String cohort, String path, Record body) {
    return Response.status(Response.Status.CREATED)
        .header(HttpHeaders.LOCATION, "/api/v1/cohorts/" + cohort + "/reports/" + path)
        .type(MediaType.APPLICATION_JSON)
        .entity(Results.tree(body))
        .build();
  }

  /** Describes a report. Only a caller who may change the recipients sees them. */
  private DescribedReport describe(Reports.Filed filed, Head head) {
    Report report = filed.report();
    ReportJson json = ReportJson.of(report);
    List<Message> warnings = report.schedule() == null ? List.of() : report.schedule().warnings();
    return new DescribedReport(
        current.caller().may(Permission.PUBLISH) ? json : json.withoutRecipients(),
        report.revision(),
        filed.editions(),
        filed.due(head).orElse(null),
        warnings.stream().map(Message::toString).toList());
  }
}

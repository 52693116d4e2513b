package org.riskset.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import org.jboss.resteasy.reactive.server.multipart.MultipartFormDataInput;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Problems;
import org.riskset.api.http.Requests;
import org.riskset.api.http.Upload;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.ImportResponse;
import org.riskset.intake.result.JobOutcome;
import org.riskset.intake.result.JobProgress;
import org.riskset.intake.result.ProblemTable;
import org.riskset.intake.run.BackgroundImports;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.ImportRequest;
import org.riskset.intake.run.ImportRequest.OnConflict;
import org.riskset.intake.run.ImportRequest.OnProblem;
import org.riskset.intake.run.ImportRetraction;
import org.riskset.intake.run.Importer;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.Cohorts;
import org.riskset.log.store.Head;
import org.riskset.log.store.Import;
import org.riskset.log.upkeep.ImportJobs;
import org.riskset.render.text.Output;
import org.riskset.result.Results;

/** Routes that import files, follow background imports and retract imports. */
@Path("/api/v1/cohorts/{cohort}")
public class ImportResource {
  record ImportList(long position, List<ListedImport> imports) {}

  record ListedImport(
      @JsonProperty("import") int number,
      Instant recordedAt,
      String recordedBy,
      String file,
      String sha256,
      long first,
      long last,
      boolean retracted,
      JsonNode mapping) {
    static ListedImport of(Import done) {
      return new ListedImport(
          done.number(),
          done.recordedAt(),
          done.recordedBy(),
          done.fileName(),
          done.fileDigest(),
          done.first(),
          done.last(),
          done.retracted(),
          Json.parse(done.mapping()));
    }
  }

  private static final Parameter<Boolean> DRY_RUN =
      Parameter.flag("dryRun", Message.of("Report, and store nothing."));
  private static final Parameter<OnProblem> ON_PROBLEM =
      Parameter.choice(
          "onProblem",
          OnProblem.REFUSE,
          Message.of("Refuse the file, or leave out the patients with problems."));
  private static final Parameter<OnConflict> ON_CONFLICT =
      Parameter.choice(
          "onConflict",
          OnConflict.REFUSE,
          Message.of("Whether what contradicts recorded facts is a problem, or corrects them."));
  static final List<Parameter<?>> PARAMETERS =
      List.of(DRY_RUN, ON_PROBLEM, ON_CONFLICT, Output.FORMAT, Output.LOCALE);
  static final List<Parameter<?>> JOB_PARAMETERS = List.of(Output.FORMAT, Output.LOCALE);

  private final EventLog log;
  private final Cohorts cohorts;
  private final Importer importer;
  private final BackgroundImports background;
  private final ImportJobs jobs;
  private final ImportRetraction retraction;
  private final CurrentCaller current;

  ImportResource(
      EventLog log,
      Cohorts cohorts,
      Importer importer,
      BackgroundImports background,
      ImportJobs jobs,
      ImportRetraction retraction,
      CurrentCaller current) {
    this.log = log;
    this.cohorts = cohorts;
    this.importer = importer;
    this.background = background;
    this.jobs = jobs;
    this.retraction = retraction;
    this.current = current;
  }

  @POST
  @Path("imports")
  @Consumes(MediaType.MULTIPART_FORM_DATA)
  @RequiresPermission(Permission.RECORD)
  public Response run(String cohort, HttpServerRequest request, MultipartFormDataInput form) {
    Arguments arguments = new Arguments(PARAMETERS, Requests.query(request));
    Head head = log.head(cohort);
    ImportRequest wanted = request(cohort, arguments, new Upload(form, "file", "mapping"));
    if (requireNonNullElse(request.getHeader("Prefer"), "").contains("respond-async")) {
      String job = background.start(head, wanted, Language.EN);
      return Response.accepted(Results.tree(new JobProgress.Started(job)))
          .type(MediaType.APPLICATION_JSON)
          .header(HttpHeaders.LOCATION, "/api/v1/cohorts/" + cohort + "/imports/jobs/" + job)
          .header("Preference-Applied", "respond-async")
          .build();
    }
    Output output = Output.of(arguments, request);
    try {
      return answer(head, output, importer.run(wanted, new Progress())).build();
    } catch (FileRefusal refusal) {
      if (output.isJson()) {
        throw refusal;
      }
      return answer(head, output, refusal.report()).status(Problems.status(refusal.kind())).build();
    }
  }

  private ImportRequest request(String cohort, Arguments arguments, Upload upload) {
    return new ImportRequest(
        cohort,
        upload.file(),
        upload.fileName(),
        ImportMapping.read(upload.json("mapping")),
        arguments.get(DRY_RUN),
        arguments.get(ON_PROBLEM) == OnProblem.SKIP,
        arguments.get(ON_CONFLICT) == OnConflict.CORRECT,
        current.caller());
  }

  /** A CSV or xlsx answer lists only the problems. */
  private static Response.ResponseBuilder answer(Head head, Output output, ImportReport report) {
    ImportResponse response = ImportResponse.of(report, Language.EN);
    return output.isJson()
        ? Response.ok(Results.tree(response), MediaType.APPLICATION_JSON)
        : problems(head, output, response.report());
  }

  private static Response.ResponseBuilder problems(
      Head head, Output output, ImportReportJson report) {
    ProblemTable table = new ProblemTable(report.problems());
    return output.file(
        head, ProblemTable.NAME, table.columns(), table.problems()::size, table::writeTo);
  }

  @GET
  @Path("imports/jobs/{job}")
  @RequiresPermission(Permission.RECORD)
  public Response job(String cohort, String job, HttpServerRequest request) {
    Output output = Output.of(new Arguments(JOB_PARAMETERS, Requests.query(request)), request);
    Head head = log.head(cohort);
    ImportJobs.Status status = jobs.find(head, job, current.caller().id());
    if (!output.isJson() && !status.state().isOver()) {
      throw Refusal.conflict(
          "The import is still under way. Ask for its problems once it is over.");
    }
    if (!output.isJson()) {
      return problems(head, output, JobOutcome.of(status).report()).build();
    }
    ObjectNode json = (ObjectNode) Results.tree(JobProgress.of(status));
    if (status.outcome() != null) {
      // Pass it on as stored, so that an earlier release's report gains no empty fields.
      json.setAll((ObjectNode) Json.parse(status.outcome()));
    }
    return Response.ok(json, MediaType.APPLICATION_JSON).build();
  }

  @GET
  @Path("imports")
  @RequiresPermission(Permission.RECORD)
  public JsonNode list(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    return Results.tree(
        new ImportList(
            head.position(),
            cohorts.imports(head).stream()
                .filter(current.caller()::maySee)
                .map(ListedImport::of)
                .toList()));
  }

  @POST
  @Path("imports/{number}/retraction")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode retract(String cohort, int number, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    String reason = Fields.of(Requests.json(body), "A retraction").only("reason").text("reason");
    return Results.tree(retraction.retract(cohort, number, reason, current.caller().name()));
  }
}

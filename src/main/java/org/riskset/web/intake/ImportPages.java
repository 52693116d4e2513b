package org.riskset.web.intake;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.JobOutcome;
import org.riskset.intake.result.ProblemTable;
import org.riskset.intake.run.BackgroundImports;
import org.riskset.intake.run.ImportRetraction;
import org.riskset.intake.run.Importer;
import org.riskset.json.Json;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.Cohorts;
import org.riskset.log.store.Head;
import org.riskset.log.store.Import;
import org.riskset.log.upkeep.ImportJobs;
import org.riskset.render.text.Output;
import org.riskset.web.cohort.DefinitionForm;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** The pages that import a file: its questions, the result of a dry run, and then the import. */
@Page
@Path("/")
public class ImportPages {
  private static final String BASE = "cohorts/{cohort}/import";

  private static final String NEW = ImportForm.NEW_COHORT;

  /** {@code left} says what an import that was just taken back has left in place, or is blank. */
  record Upload(PageContext page, Form form, List<Import> imports, String left)
      implements TemplateInstance {}

  /** For a new cohort, {@code naming} has the fields that name it. */
  record Steps(
      PageContext page, Form form, String action, @Nullable FileReview review, List<Field> naming)
      implements TemplateInstance {}

  record Job(PageContext page, ImportStatus status) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final Cohorts cohorts;
  private final Importer importer;
  private final BackgroundImports background;
  private final ImportJobs jobs;
  private final ImportRetraction retraction;

  ImportPages(
      PageRequest request,
      EventLog log,
      Cohorts cohorts,
      Importer importer,
      BackgroundImports background,
      ImportJobs jobs,
      ImportRetraction retraction) {
    this.request = request;
    this.log = log;
    this.cohorts = cohorts;
    this.importer = importer;
    this.background = background;
    this.jobs = jobs;
    this.retraction = retraction;
  }

  private PageContext pageContext(Head head) {
    return request.pageContext(Message.of("Import a file"), head, "import");
  }

  @GET
  @Path(BASE)
  @RequiresPermission(Permission.RECORD)
  public Response upload(String cohort) {
    return upload(cohort, null);
  }

  private Response upload(String cohort, @Nullable Message left) {
    Head head = log.head(cohort);
    List<Import> own =
        new ArrayList<>(cohorts.imports(head).stream().filter(request.caller()::maySee).toList());
    Collections.reverse(own);
    return request.show(
        new Upload(
            pageContext(head),
            request.form(),
            own,
            left == null ? "" : request.language().say(left)));
  }

  @POST
  @Path(BASE)
  @RequiresPermission(Permission.RECORD)
  public Response step(String cohort) {
    Head head = log.head(cohort);
    ImportForm sent = new ImportForm(request);
    Function<@Nullable FileReview, Response> page =
        review ->
            request.show(
                new Steps(
                    pageContext(head),
                    sent.form,
                    pageContext(head).importPath(),
                    review,
                    List.of()));
    Preview preview = sent.form.attempt("file", () -> preview(head, sent));
    if (preview == null || preview.interview().hasOpen()) {
      return page.apply(preview == null ? null : sent.review(preview, null, ""));
    }
    String digest = sent.digest(preview);
    Response started =
        sent.confirms(digest) ? sent.form.attempt("", () -> start(head, sent, preview)) : null;
    if (started != null) {
      return started;
    }
    ImportReport report = sent.form.attempt("", () -> dryRun(head, sent, preview));
    return report != null && sent.asksForProblems()
        ? problems(ImportReportJson.of(report, request.language()))
        : page.apply(sent.review(preview, report, digest));
  }

  private Preview preview(Head head, ImportForm sent) {
    List<ObjectNode> earlier =
        cohorts.imports(head).stream()
            .filter(done -> !done.retracted())
            .map(done -> (ObjectNode) Json.parse(done.mapping()))
            .toList();
    CohortPlan.Existing cohort =
        new CohortPlan.Existing(
            head.definition(),
            cohorts.size(head.id()).patients() > 0,
            request.caller().may(Permission.MANAGE_COHORT));
    return Preview.forCohort(
        sent.file(), sent.fileName(), sent.dictionary(), cohort, earlier, sent.answers());
  }

  /** First amends the cohort with any levels that the answers add, since the dry run needs them. */
  private ImportReport dryRun(Head head, ImportForm sent, Preview preview) {
    if (!preview.definition().equals(head.definition())) {
      request.caller().require(Permission.MANAGE_COHORT);
      log.amend(preview.definition(), head.position(), request.caller().name());
    }
    try {
      return importer.run(sent.request(head.id(), preview, true), new Progress());
    } catch (FileRefusal refusal) {
      return refusal.report();
    }
  }

  @POST
  @Path("new/file")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response stepForNewCohort() {
    ImportForm sent = new ImportForm(request);
    Form form = sent.form;
    Preview preview = form.attempt("file", () -> previewForNewCohort(sent));
    ImportReport report = preview == null ? null : preview.trial().orElse(null);
    String digest = preview == null || report == null ? "" : sent.digest(preview);
    if (preview != null && report != null) {
      if (sent.asksForProblems()) {
        return problems(ImportReportJson.of(report, request.language()));
      }
      Response started =
          sent.confirms(digest) ? form.attempt(NEW + "id", () -> create(sent, preview)) : null;
      if (started != null) {
        return started;
      }
      form.set(NEW + "name", preview.definition().name());
      form.set(NEW + "id", preview.definition().id());
    }

    List<Field> naming =
        List.of(
            form.field(NEW + "name", request.language().word("field name")),
            form.field(NEW + "id", request.language().word("field id"))
                .hinted(
                    request.language().say(Message.of("Lower-case letters, digits and hyphens."))),
            new DefinitionForm(form, request.language()).zone(NEW));
    return request.show(
        new Steps(
            request.pageContext(Message.of("New cohort")),
            form,
            "/new/file",
            preview == null ? null : sent.review(preview, report, digest),
            naming));
  }

  private Preview previewForNewCohort(ImportForm sent) {
    Map<String, String> answers = sent.answers();
    CohortPlan cohort = new CohortPlan(sent.fileName());
    cohort.labelDeath(request.language().say(Message.of("Death")));
    Stream.of("id", "name", "timeZone")
        .filter(field -> sent.form.has(NEW + field))
        .forEach(field -> cohort.propose(field, sent.form.text(NEW + field)));
    return Preview.forNewCohort(
        sent.file(), sent.fileName(), sent.dictionary(), cohort, Json.object(), answers);
  }

  private Response create(ImportForm sent, Preview preview) {
    log.create(preview.definition(), request.caller().name());
    return start(log.head(preview.definition().id()), sent, preview);
  }

  private Response start(Head head, ImportForm sent, Preview preview) {
    return progress(
        head, background.start(head, sent.request(head.id(), preview, false), request.language()));
  }

  private Response progress(Head head, String job) {
    ImportJobs.Status status = jobs.find(head, job, request.caller().id());
    return request.show(
        new Job(pageContext(head), ImportStatus.of(job, status, request.language())));
  }

  private static Response problems(ImportReportJson report) {
    ProblemTable table = new ProblemTable(report.problems());
    return Output.workbook(ProblemTable.NAME, table.columns(), table::writeTo).build();
  }

  @GET
  @Path(BASE + "/job")
  @RequiresPermission(Permission.RECORD)
  public Response job(String cohort) {
    Head head = log.head(cohort);
    String job = request.form().text("id");
    return request.form().has("download")
        ? problems(JobOutcome.of(jobs.find(head, job, request.caller().id())).report())
        : progress(head, job);
  }

  @POST
  @Path(BASE + "/retraction")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response retract(String cohort) {
    Form form = request.form();
    int number =
        form.text("number").matches("\\d{1,9}") ? Integer.parseInt(form.text("number")) : 0;
    ImportRetraction.Result result =
        form.attempt(
            "reason",
            () -> retraction.retract(cohort, number, form.text("reason"), request.caller().name()));
    if (result == null) {
      return upload(cohort);
    }
    return result.eventsLeft() + result.identifiersLeft() == 0
        ? PageRequest.redirect("/cohorts/" + cohort + "/import")
        : upload(
            cohort,
            Message.of(
                "The import was taken back, except for what has been changed since. Events that stay: %s. Identifiers that stay: %s.",
                result.eventsLeft(), result.identifiersLeft()));
  }
}

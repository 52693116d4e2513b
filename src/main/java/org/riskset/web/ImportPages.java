package org.riskset.web;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;
import org.riskset.intake.BackgroundImports;
import org.riskset.intake.ImportRequest;
import org.riskset.intake.ImportRetraction;
import org.riskset.intake.Mapping;
import org.riskset.intake.preview.Preview;
import org.riskset.language.Language;
import org.riskset.log.Cohorts;
import org.riskset.log.EventLog;
import org.riskset.log.Head;
import org.riskset.log.Import;
import org.riskset.log.ImportJobs;
import org.riskset.log.Json;
import org.riskset.report.Output;
import org.riskset.report.Shown;

/**
 * Importing a file. The browser keeps the file and sends it with each step, so no node holds one
 * between requests.
 */
@Page
@Path("/")
public class ImportPages {
  private static final String BASE = "cohorts/{cohort}/import";

  private static final int PROBLEMS_SHOWN = 50;

  /** A check or an import, as far as it has come. */
  public record Status(
      String job,
      String state,
      boolean over,
      boolean check,
      long done,
      long total,
      String summary,
      List<String> notes,
      @Nullable Shown problems) {}

  record Upload(Frame page, Form form, List<Import> imports) implements TemplateInstance {}

  record Columns(
      Frame page,
      Form form,
      @Nullable MappingForm fields,
      @Nullable Shown sample,
      boolean kept,
      @Nullable Status status)
      implements TemplateInstance {}

  record Job(Frame page, Status status) implements TemplateInstance {}

  private final Visit visit;
  private final EventLog log;
  private final Cohorts cohorts;
  private final BackgroundImports background;
  private final ImportJobs jobs;
  private final ImportRetraction retraction;

  ImportPages(
      Visit visit,
      EventLog log,
      Cohorts cohorts,
      BackgroundImports background,
      ImportJobs jobs,
      ImportRetraction retraction) {
    this.visit = visit;
    this.log = log;
    this.cohorts = cohorts;
    this.background = background;
    this.jobs = jobs;
    this.retraction = retraction;
  }

  private static FormValue file(Form form) {
    return form.file("file").orElseThrow(() -> Refusal.invalid("Choose a file."));
  }

  static JsonNode preview(Form form, JsonNode format) {
    return Preview.of(
        file(form).getFileItem().getFile(),
        ImportRequest.plainName(file(form).getFileName()),
        format);
  }

  private Frame frame(Head head) {
    return visit.frame(Message.of("Import a file"), head, "import");
  }

  @GET
  @Path(BASE)
  @Needs(Permission.RECORD)
  public Response upload(String cohort) {
    Head head = log.head(cohort);
    List<Import> own =
        new ArrayList<>(cohorts.imports(head).stream().filter(visit.caller()::maySee).toList());
    Collections.reverse(own);
    return visit.show(new Upload(frame(head), visit.form(), own));
  }

  @POST
  @Path(BASE)
  @Needs(Permission.RECORD)
  public Response step(String cohort) {
    Head head = log.head(cohort);
    Form form = visit.form();
    JsonNode preview = form.attempt("file", () -> preview(form, MappingForm.format(form)));
    if (preview == null) {
      return visit.show(new Columns(frame(head), form, null, null, false, null));
    }
    MappingForm fields = new MappingForm(form, head.definition(), preview, visit.language());
    Optional<JsonNode> kept = Optional.empty();
    if (!form.text("mapped").equals(preview.path("columns").toString())) {
      kept =
          cohorts.imports(head).stream()
              .map(done -> Json.parse(done.mapping()))
              .filter(fields::fits)
              .reduce((earlier, later) -> later);
      fields.fill(kept.orElse(preview.get("mapping")));
      form.set("mapped", preview.path("columns").toString());
    }
    Status status = form.has("go") ? form.attempt("", () -> start(head, fields)) : null;
    List<List<String>> rows =
        preview
            .path("rows")
            .valueStream()
            .limit(5)
            .map(row -> row.valueStream().map(JsonNode::asText).toList())
            .toList();
    Shown sample =
        new Shown(
            visit
                .language()
                .say(Message.of("The first of %s rows", preview.path("rowCount").asInt())),
            "sample",
            preview.path("columns").valueStream().map(JsonNode::asText).toList(),
            0,
            rows,
            0);
    return visit.show(new Columns(frame(head), form, fields, sample, kept.isPresent(), status));
  }

  private Status start(Head head, MappingForm fields) {
    Form form = visit.form();
    boolean check = form.text("go").equals("check");
    ImportRequest request =
        new ImportRequest(
            head.id(),
            file(form).getFileItem().getFile(),
            ImportRequest.plainName(file(form).getFileName()),
            Mapping.read(fields.read()),
            check,
            form.has("skip"),
            form.has("correct"),
            visit.caller());
    return status(head, background.start(head, request, visit.language()), check);
  }

  @GET
  @Path(BASE + "/job")
  @Needs(Permission.RECORD)
  public Response job(String cohort) {
    Head head = log.head(cohort);
    Form form = visit.form();
    if (form.has("download")) {
      JsonNode report =
          Json.parse(
              requireNonNullElse(
                  jobs.find(head, form.text("id"), visit.caller().id()).outcome(), "{}"));
      return new Output(Output.Type.XLSX, visit.language()).problems(head, report).build();
    }
    return visit.show(
        new Job(frame(head), status(head, form.text("id"), form.text("check").equals("true"))));
  }

  private Status status(Head head, String job, boolean check) {
    ImportJobs.Status status = jobs.find(head, job, visit.caller().id());
    JsonNode report = Json.parse(requireNonNullElse(status.outcome(), "{}"));
    Language language = visit.language();
    int skipped = report.path("skipped").valueStream().mapToInt(JsonNode::asInt).sum();
    Message counts =
        Message.of(
            "Rows: %s. Events: %s. New patients: %s. Corrections: %s. Patients left out: %s.",
            report.path("rows").asInt(),
            report.path("appended").asLong(),
            report.path("enrolled").asInt(),
            report.path("corrected").asInt(),
            skipped);
    Message summary =
        switch (status.state()) {
          case DONE ->
              check
                  ? Message.of(
                      "Nothing is stored yet. This is what the import would do. %s", counts)
                  : Message.of("The file is imported. %s", counts);
          case REFUSED ->
              report.path("problemCount").asInt() > 1
                  ? Message.of(
                      "Nothing was stored. Problems found: %s.",
                      report.path("problemCount").asInt())
                  : Message.of("%s", report.path("detail").asText());
          default ->
              Message.of(
                  "The import was interrupted. It is stored whole or not at all, so it is safe to import the file again.");
        };
    List<String> parts = List.of("row", "column", "value", "message");
    List<List<String>> problems =
        report
            .path("problems")
            .valueStream()
            .limit(PROBLEMS_SHOWN)
            .map(p -> parts.stream().map(part -> p.path(part).asText("")).toList())
            .toList();
    return new Status(
        job,
        Words.of(status.state()),
        status.state().isOver(),
        check,
        status.done(),
        requireNonNullElse(status.total(), 0L),
        language.say(summary),
        report.path("notes").valueStream().map(JsonNode::asText).toList(),
        problems.isEmpty()
            ? null
            : new Shown(
                language.say(Message.of("Problems")),
                "problems",
                parts.stream().map(language::word).toList(),
                0,
                problems,
                report.path("problemCount").asInt() - problems.size()));
  }

  @POST
  @Path(BASE + "/retraction")
  @Needs(Permission.MANAGE_COHORT)
  public Response retract(String cohort) {
    Form form = visit.form();
    int number =
        form.text("number").matches("\\d{1,9}") ? Integer.parseInt(form.text("number")) : 0;
    return form.attempt(
                "reason",
                () ->
                    retraction.retract(cohort, number, form.text("reason"), visit.caller().name()))
            == null
        ? upload(cohort)
        : Visit.redirect("/cohorts/" + cohort + "/import");
  }
}

package org.riskset.web.patient;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.db.Digest;
import org.riskset.engine.Worklist;
import org.riskset.json.Submission;
import org.riskset.language.Language;
import org.riskset.log.append.Append;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.render.chart.TimelineChart;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Finding, enrolling and following patients. */
@Page
@Path("/")
public class PatientPages {
  private static final String BASE = "cohorts/{cohort}";

  record Search(PageContext page, Form form, List<String> found) implements TemplateInstance {}

  record Enrol(
      PageContext page, Form form, EventForm event, List<String> doubts, List<Field.Choice> sites)
      implements TemplateInstance {}

  record Chart(
      PageContext page,
      Form form,
      EventForm event,
      List<String> doubts,
      List<Field.Choice> sites,
      String id,
      String state,
      String timeline,
      List<HistoryLine> lines)
      implements TemplateInstance {}

  record Work(PageContext page, Worklist.Lists lists) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final AuditedLogReader audited;
  private final Worklist worklist;

  PatientPages(PageRequest request, EventLog log, AuditedLogReader audited, Worklist worklist) {
    this.request = request;
    this.log = log;
    this.audited = audited;
    this.worklist = worklist;
  }

  @GET
  @Path(BASE + "/patients")
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response search(String cohort) {
    Head head = log.head(cohort);
    List<String> found =
        request.form().has("q")
            ? audited.search(request.caller(), head, request.form().text("q"))
            : List.of();
    PageContext pageContext = request.pageContext(Message.of("Patients"), head, "patients");
    return !request.isPartial() && found.contains(request.form().text("q"))
        ? PageRequest.redirect(pageContext.patientPath(request.form().text("q")))
        : request.show(new Search(pageContext, request.form(), found));
  }

  @GET
  @Path(BASE + "/worklist")
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response worklist(String cohort) {
    Head head = log.head(cohort);
    return request.show(
        new Work(
            request.pageContext(Message.of("Worklist"), head, "worklist"),
            worklist.of(request.caller(), head)));
  }

  @GET
  @Path(BASE + "/enrol")
  @RequiresPermission(Permission.RECORD)
  public Response enrolment(String cohort) {
    return enrolment(log.head(cohort), List.of());
  }

  private Response enrolment(Head head, List<String> doubts) {
    EventForm event =
        new EventForm(
            request.form(), head.definition(), request.language(), List.of(Event.Type.ENTRY));
    return request.show(
        new Enrol(
            request.pageContext(Message.of("Enrol a patient"), head, "patients"),
            request.form(),
            event,
            doubts,
            sites()));
  }

  private List<Field.Choice> sites() {
    return request.caller().sites().names().stream().map(Field.Choice::of).toList();
  }

  @POST
  @Path(BASE + "/enrol")
  @RequiresPermission(Permission.RECORD)
  public Response enrol(String cohort) {
    Head head = log.head(cohort);
    EventForm fields =
        new EventForm(
            request.form(), head.definition(), request.language(), List.of(Event.Type.ENTRY));
    String id = fields.required("id", Message.of("Give the patient's id."));
    request.form().set("type", Words.of(Event.Type.ENTRY));
    // Position 0 as basedOn makes the log refuse an id in use, and not take it for a re-entry.
    return save(head, id, fields, fields.read(null), 0, doubts -> enrolment(head, doubts));
  }

  @GET
  @Path(BASE + "/patient")
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response patient(String cohort) {
    return chart(log.head(cohort), List.of());
  }

  @POST
  @Path(BASE + "/patient")
  @RequiresPermission(Permission.RECORD)
  public Response record(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    EventForm fields = new EventForm(form, head.definition(), request.language(), List.of());
    Long target = position("correct");
    Event event;
    if (target != null && form.has("retract")) {
      String reason = fields.required("reason", Message.of("Give the reason for the correction."));
      event = form.hasErrors() ? null : Event.retraction(target, reason);
    } else {
      event = fields.read(target);
    }
    return save(
        head,
        form.text("id"),
        fields,
        event,
        requireNonNullElse(position("basedOn"), 0L),
        doubts -> chart(log.head(cohort), doubts));
  }

  private @Nullable Long position(String field) {
    return request.form().text(field).matches("\\d{1,18}")
        ? Long.valueOf(request.form().text(field))
        : null;
  }

  private Response save(
      Head head,
      String id,
      EventForm fields,
      @Nullable Event event,
      long basedOn,
      Function<List<String>, Response> again) {
    Form form = request.form();
    List<String> doubts =
        event == null || event.fact() == null ? List.of() : fields.doubts(event.fact());
    if (event == null
        || (!doubts.isEmpty() && !form.text("confirmed").equals(String.join(" ", doubts)))) {
      form.set("confirmed", String.join(" ", doubts)); // the user confirms these exact warnings
      return again.apply(doubts);
    }
    Caller caller = request.caller();
    // The key includes the event, so going back and sending a different one is not a retry. It
    // includes only a short hash, which cannot confirm a guess at an erased id.
    Append.Retry retry =
        new Append.Retry(
            Digest.of(caller.id(), form.text("key"), Objects.hash(id, event)),
            Digest.of(id, event));
    try {
      log.append(
          head.id(),
          new Append(
              List.of(new Submission(id, event, basedOn)),
              head.definition().clock(),
              caller.name(),
              caller.sites(),
              retry));
      return PageRequest.redirect(
          request.pageContext(Message.of("Patients"), head, "").patientPath(id) + "&saved=true");
    } catch (Refusal refusal) {
      boolean stale = refusal.code() == Refusal.Code.PATIENT_CHANGED;
      Message taken =
          Message.of("A patient with this id is already recorded. Find them under Patients.");
      Message edited =
          Message.of(
              "Someone else has just recorded for this patient, and yours is not saved yet. Read the entries marked as new, then save again if it still applies.");
      form.noteRefusal(refusal);
      form.fault(
          stale && basedOn == 0 ? "id" : "",
          !stale ? refusal.detail() : basedOn == 0 ? taken : edited);
      return again.apply(List.of());
    }
  }

  private Response chart(Head head, List<String> doubts) {
    Form form = request.form();
    Definition definition = head.definition();
    Language language = request.language();
    History history = audited.patient(request.caller(), head, form.text("id")).history();
    Timeline timeline = history.timeline(definition);
    List<Fact> facts =
        history.live().stream().map(live -> requireNonNull(live.event().fact())).toList();
    boolean ended =
        facts.stream()
            .anyMatch(
                f ->
                    f instanceof Fact.Outcome o
                        && definition
                            .outcomes()
                            .get(definition.outcomeIndex(o.outcome()))
                            .terminal());
    Optional<Event> corrected =
        history.live().stream()
            .filter(live -> Objects.equals(position("correct"), live.position()))
            .map(Recorded::event)
            .findFirst();
    List<Event.Type> types =
        new ArrayList<>(
            List.of(Event.Type.CONTACT, Event.Type.CHANGE, Event.Type.OUTCOME, Event.Type.EXIT));
    if (timeline == null || (!timeline.isOpen() && !ended)) {
      types.add(0, Event.Type.ENTRY);
    }
    EventForm event =
        new EventForm(
            form,
            definition,
            language,
            corrected
                .filter(old -> old.type() == Event.Type.ENTRY)
                .map(old -> List.of(Event.Type.ENTRY))
                .orElse(types));
    if (request.isGet()) {
      corrected.ifPresent(event::fill);
    }
    long seen = requireNonNullElse(position("basedOn"), Long.MAX_VALUE);
    if (doubts.isEmpty()) {
      form.set("basedOn", "" + history.position());
    }
    String state =
        timeline == null
            ? "state none"
            : ended ? "state ended" : timeline.isOpen() ? "state open" : "state left";
    return request.show(
        new Chart(
            request.pageContext(Message.of("Patient"), head, "patients"),
            form,
            event,
            doubts,
            sites(),
            form.text("id"),
            language.word(state),
            timeline == null ? "" : TimelineChart.draw(definition, timeline, facts, language),
            HistoryLine.of(history, definition, language, seen)));
  }
}

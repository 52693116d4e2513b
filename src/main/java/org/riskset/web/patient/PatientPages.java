package org.riskset.web.patient;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.timeline.History;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.web.entry.EventForm;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.FormSaver;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.SiteChoices;

/** A patient's page, and its form that records and corrects events. */
@Page
@Path("/cohorts/{cohort}/patient")
public class PatientPages {
  record Chart(
      PageContext page,
      Form form,
      EventForm event,
      List<String> doubts,
      List<Field.Choice> sites,
      PatientView patient,
      List<HistoryLine> lines)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final AuditedLogReader audited;
  private final FormSaver saver;

  PatientPages(PageRequest request, EventLog log, AuditedLogReader audited, FormSaver saver) {
    this.request = request;
    this.log = log;
    this.audited = audited;
    this.saver = saver;
  }

  @GET
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response patient(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    PatientView patient = view(head);
    EventForm event = eventForm(patient);
    if (corrected(patient.history().live()) != null) {
      event.fill();
    } else {
      form.set("correct", "");
      form.suggest("visit", patient.pressingVisit());
    }
    return show(head, patient, event, List.of());
  }

  @POST
  @RequiresPermission(Permission.RECORD)
  public Response record(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    PatientView patient = view(head);
    EventForm event = eventForm(patient);
    Long target = form.position("correct");
    if (target != null && corrected(patient.history().events()) == null) {
      throw Refusal.notFound("Position %s is not an event of this patient.", target);
    }
    List<Event> events =
        target != null && form.has("retract")
            ? List.of(Event.retraction(target, event.reason()))
            : event.read();
    if (form.hasErrors()) {
      return show(head, patient, event, List.of());
    }
    long basedOn = requireNonNullElse(form.position("basedOn"), 0L);
    FormSaver.Result result =
        saver.save(head, List.of(new FormSaver.Part(form.text("id"), events, basedOn)), List.of());
    if (result.isSaved()) {
      return PageRequest.redirect(
          ReturnPath.afterSaving(context(head), form, patient.who().id(), "true"));
    }
    for (Refusal refusal : result.refusals().values()) {
      form.noteRefusal(refusal);
      form.fault(
          "",
          refusal.code() == Refusal.Code.PATIENT_CHANGED
              ? Message.of(
                  "Someone else has just recorded for this patient, and yours is not saved yet. Read the entries marked as new, then save again if it still applies.")
              : refusal.detail());
    }
    return show(head, patient, event, result.doubts());
  }

  private PatientView view(Head head) {
    return new PatientView(
        audited.patient(request.caller(), head, request.form().text("id")),
        new Labels(head.definition(), request.language()));
  }

  /** A correction that is sent twice finds its event already withdrawn, so any event will do. */
  private EventForm eventForm(PatientView patient) {
    History history = patient.history();
    return EventForm.ofPatient(
        request.form(),
        patient.labels(),
        history,
        corrected(request.isGet() ? history.live() : history.events()));
  }

  private @Nullable Recorded corrected(List<Recorded> among) {
    Long position = request.form().position("correct");
    return among.stream()
        .filter(
            recorded ->
                Objects.equals(position, recorded.position()) && recorded.event().fact() != null)
        .findFirst()
        .orElse(null);
  }

  private PageContext context(Head head) {
    PageContext page = request.pageContext(Message.of("Patient"), head, "patients");
    return request.isGet() ? page : page.at(page.patientPath(request.form().text("id")));
  }

  private Response show(Head head, PatientView patient, EventForm event, List<String> doubts) {
    Form form = request.form();
    long seen = requireNonNullElse(form.position("basedOn"), Long.MAX_VALUE);
    if (doubts.isEmpty()) {
      form.set("basedOn", "" + patient.history().position());
    }
    return request.show(
        new Chart(
            context(head),
            form,
            event,
            doubts,
            SiteChoices.grantedTo(request.caller()),
            patient,
            HistoryLine.of(patient.history(), patient.labels(), seen)));
  }
}

package org.riskset.web.patient;

import static java.util.Objects.requireNonNull;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.ward.PatientSearch;
import org.riskset.web.entry.EventForm;
import org.riskset.web.entry.IdentifierInputs;
import org.riskset.web.entry.Input;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.FormSaver;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;
import org.riskset.web.staff.SiteChoices;

/** Enrols a patient, after showing any record that may already be theirs. */
@Page
@Path("/cohorts/{cohort}/enrol")
public class EnrolmentPages {
  record Enrol(
      PageContext page,
      Form form,
      EventForm event,
      List<Input> identifiers,
      List<Field.Choice> sites,
      List<String> doubts,
      List<PatientSummary> alike)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final AuditedLogReader audited;
  private final PatientSearch search;
  private final FormSaver saver;

  EnrolmentPages(
      PageRequest request,
      EventLog log,
      AuditedLogReader audited,
      PatientSearch search,
      FormSaver saver) {
    this.request = request;
    this.log = log;
    this.audited = audited;
    this.search = search;
    this.saver = saver;
  }

  @GET
  @RequiresPermission(Permission.RECORD)
  public Response enrolment(String cohort) {
    return show(log.head(cohort), List.of(), List.of());
  }

  @POST
  @RequiresPermission(Permission.RECORD)
  public Response enrol(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    Labels labels = new Labels(head.definition(), request.language());
    String id = form.require("id", Message.of("Give the patient's id."));
    IdentifierInputs inputs = new IdentifierInputs(form, head.definition().protocol());
    Map<String, String> identifiers = new LinkedHashMap<>(inputs.read());
    identifiers.values().removeIf(String::isEmpty);
    List<Event> events = EventForm.ofEnrolment(form, labels).read();
    if (form.hasErrors()) {
      return show(head, List.of(), List.of());
    }
    Event entry = events.get(0).identifying(identifiers);
    List<PatientSummary> alike = alike(head, entry, labels);
    // Position 0 as basedOn makes the log refuse an id in use, and not take it for a re-entry.
    FormSaver.Result result =
        saver.save(
            head,
            List.of(new FormSaver.Part(id, List.of(entry), 0)),
            alike.stream()
                .map(
                    other ->
                        Message.of(
                            "Record %s has a similar name and the same date of birth.", other.id()))
                .map(request.language()::say)
                .toList());
    if (result.isSaved()) {
      return PageRequest.redirect(context(head).patientPath(id) + "&saved=true");
    }
    for (Refusal refusal : result.refusals().values()) {
      if (refusal.code() == Refusal.Code.PATIENT_CHANGED) {
        form.noteRefusal(refusal);
        form.fault("id", whyTaken(head, id));
      } else {
        inputs.show(refusal);
      }
    }
    return show(head, result.doubts(), alike);
  }

  private List<PatientSummary> alike(Head head, Event entry, Labels labels) {
    Long born = ((Fact.Entry) requireNonNull(entry.fact())).born();
    return born == null || entry.identifiers().isEmpty()
        ? List.of()
        : search.likelyDuplicates(request.caller(), head, entry.identifiers(), born).stream()
            .map(other -> PatientSummary.of(other, labels))
            .toList();
  }

  private Message whyTaken(Head head, String id) {
    return audited
        .find(request.caller(), head, id)
        .filter(holder -> !holder.name().equals(id))
        .map(
            holder ->
                Message.of(
                    "This is a former id of patient %s. Open their record, or give another id.",
                    holder.name()))
        .orElse(
            Message.of("A patient with this id is already recorded. Find them under Patients."));
  }

  private PageContext context(Head head) {
    PageContext page = request.pageContext(Message.of("Enrol a patient"), head, "patients");
    return page.at(page.base() + "/enrol");
  }

  private Response show(Head head, List<String> doubts, List<PatientSummary> alike) {
    Form form = request.form();
    return request.show(
        new Enrol(
            context(head),
            form,
            EventForm.ofEnrolment(form, new Labels(head.definition(), request.language())),
            new IdentifierInputs(form, head.definition().protocol()).inputs(),
            SiteChoices.grantedTo(request.caller()),
            doubts,
            alike));
  }
}

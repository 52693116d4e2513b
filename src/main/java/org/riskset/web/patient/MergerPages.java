package org.riskset.web.patient;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.Identities;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.ward.ListedPatient;
import org.riskset.ward.PatientSearch;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.FormSaver;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;

/** Finds a patient's other record, shows the two side by side, and merges them. */
@Page
@Path("/cohorts/{cohort}/patient/merger")
public class MergerPages {
  private static final int MOST_FOUND = 20;

  record Choose(PageContext page, Form form, PatientSummary who, List<PatientSummary> found)
      implements TemplateInstance {}

  record Compare(PageContext page, Form form, PatientView duplicate, PatientView kept)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final AuditedLogReader audited;
  private final PatientSearch search;
  private final FormSaver saver;

  MergerPages(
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
  public Response merger(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    Labels labels = new Labels(head.definition(), request.language());
    Patient patient = audited.patient(request.caller(), head, form.text("id"));
    PageContext page = request.pageContext(Message.of("Merge two records"), head, "patients");
    String here = page.patientPath("merger", patient.name());
    if (form.has("into")) {
      Patient kept = audited.patient(request.caller(), head, form.text("into"));
      return request.show(
          new Compare(
              page.at(here + "&into=" + Arguments.encode(kept.name())),
              form,
              new PatientView(patient, labels),
              new PatientView(kept, labels)));
    }
    List<PatientSummary> found =
        candidates(head, patient).stream()
            .filter(other -> other.key() != patient.key())
            .map(other -> PatientSummary.of(other, labels))
            .toList();
    return request.show(new Choose(page.at(here), form, PatientSummary.of(patient, labels), found));
  }

  /** What a search finds or, before one, the likely duplicates. */
  private List<ListedPatient> candidates(Head head, Patient patient) {
    Form form = request.form();
    if (form.has("q")) {
      return requireNonNullElse(
          form.attempt(
              "q",
              () -> search.search(request.caller(), head, form.text("q"), MOST_FOUND).patients()),
          List.of());
    }
    Timeline timeline = patient.history().timeline(head.definition());
    return timeline == null || timeline.born() == Timeline.NO_TIME
        ? List.of()
        : search.likelyDuplicates(
            request.caller(), head, Identities.identifiers(patient.history()), timeline.born());
  }

  /** Merges the two records or, if only one is named, searches for the other. */
  @POST
  @RequiresPermission(Permission.RECORD)
  public Response merge(String cohort) {
    Form form = request.form();
    if (!form.has("into")) {
      return merger(cohort);
    }
    Head head = log.head(cohort);
    String id = form.text("id");
    String into = form.text("into");
    String reason = MendingPages.reason(form);
    if (!form.hasErrors()) {
      form.attempt(
          "",
          () ->
              saver.act(
                  head,
                  List.of(id, into, reason),
                  actions -> List.of(actions.merge(id, into, reason))));
    }
    return form.hasErrors()
        ? merger(cohort)
        : PageRequest.redirect(
            request.pageContext(Message.of("Patient"), head, "").patientPath(into) + "&saved=true");
  }
}

package org.riskset.web.today;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.ward.ListedPatient;
import org.riskset.ward.TodayLists;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.FormSaver;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;
import org.riskset.web.staff.SiteChoices;

/** The ward round, which records many patients' values in one save. */
@Page
@Path("/cohorts/{cohort}/round")
public class RoundPages {
  record Round(
      PageContext page,
      Form form,
      RoundForm round,
      List<Field.Choice> sites,
      List<RoundForm.Row> rows,
      List<String> doubts,
      Paging paging)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final TodayLists lists;
  private final AuditedLogReader audited;
  private final FormSaver saver;
  private final SiteChoices sites;

  RoundPages(
      PageRequest request,
      EventLog log,
      TodayLists lists,
      AuditedLogReader audited,
      FormSaver saver,
      SiteChoices sites) {
    this.request = request;
    this.log = log;
    this.lists = lists;
    this.audited = audited;
    this.saver = saver;
    this.sites = sites;
  }

  @GET
  @RequiresPermission(Permission.RECORD)
  public Response round(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    Labels labels = new Labels(head.definition(), request.language());
    RoundForm round = new RoundForm(form, labels);
    TodayLists.Page<ListedPatient> patients =
        lists.underFollowUp(request.caller(), head, round.selection(), Paging.requested(form));
    List<RoundForm.Row> rows = new ArrayList<>();
    for (ListedPatient patient : patients.items()) {
      rows.add(
          round.row(
              rows.size(), patient.id(), PatientSummary.of(patient, labels), patient.timeline()));
    }
    form.set("basedOn", "" + head.position());
    return show(head, round, rows, List.of(), patients.total());
  }

  @POST
  @RequiresPermission(Permission.RECORD)
  public Response save(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    Labels labels = new Labels(head.definition(), request.language());
    RoundForm round = new RoundForm(form, labels);
    List<FormSaver.Part> parts = round.read();
    if (form.hasErrors()) {
      return again(head, round, labels, List.of());
    }
    FormSaver.Result result = saver.save(head, parts, List.of());
    if (result.isSaved()) {
      return PageRequest.redirect(
          path(head) + "&page=" + Paging.requested(form) + "&saved=" + parts.size());
    }
    result
        .refusals()
        .forEach((id, refusal) -> fault(round.patients().indexOf(id), id, refusal, head));
    return again(head, round, labels, result.doubts());
  }

  private void fault(int row, String id, Refusal refusal, Head head) {
    Form form = request.form();
    form.noteRefusal(refusal);
    if (refusal.code() == Refusal.Code.PATIENT_CHANGED) {
      form.set("basedOn", "" + head.position());
      form.fault(
          RoundForm.rowName(row),
          Message.of(
              "%s: %s",
              id,
              Message.of(
                  "Someone else has just recorded for this patient. Save again if yours still applies.")));
    } else {
      form.fault(RoundForm.rowName(row), refusal.detail());
    }
  }

  /** Shows the rows that were sent, even if some patients have since left the selection. */
  private Response again(Head head, RoundForm round, Labels labels, List<String> doubts) {
    List<RoundForm.Row> rows = new ArrayList<>();
    for (String id : round.patients()) {
      Optional<Patient> patient = audited.find(request.caller(), head, id);
      rows.add(
          round.row(
              rows.size(),
              id,
              patient.map(found -> PatientSummary.of(found, labels)).orElse(null),
              patient.map(found -> found.history().timeline(head.definition())).orElse(null)));
    }
    return show(head, round, rows, doubts, 0);
  }

  private String path(Head head) {
    return Stream.of("site", "where", "form")
        .map(name -> name + "=" + Arguments.encode(request.form().raw(name)))
        .collect(Collectors.joining("&", "/cohorts/" + head.id() + "/round?", ""));
  }

  private Response show(
      Head head, RoundForm round, List<RoundForm.Row> rows, List<String> doubts, int total) {
    return request.show(
        new Round(
            request.pageContext(Message.of("Ward round"), head, "round").at(path(head)),
            request.form(),
            round,
            sites.openTo(request.caller(), head),
            rows,
            doubts,
            new Paging(path(head), Paging.requested(request.form()), total)));
  }
}

package org.riskset.web.patient;

import static java.util.Objects.requireNonNullElse;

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
import org.riskset.cohort.ward.Identities;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.web.entry.IdentifierInputs;
import org.riskset.web.entry.Input;
import org.riskset.web.entry.TimeInputs;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.FormSaver;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;
import org.riskset.web.staff.SiteChoices;

/** Pages that change a patient's identifiers, id or site, each with a reason. */
@Page
@Path("/cohorts/{cohort}/patient")
public class MendingPages {
  /** A form that posts to {@code action}, under the patient's path. */
  record Mend(
      PageContext page,
      Form form,
      PatientSummary who,
      String action,
      String effect,
      List<Input> inputs,
      List<String> doubts)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final AuditedLogReader audited;
  private final FormSaver saver;
  private final SiteChoices sites;

  MendingPages(
      PageRequest request,
      EventLog log,
      AuditedLogReader audited,
      FormSaver saver,
      SiteChoices sites) {
    this.request = request;
    this.log = log;
    this.audited = audited;
    this.saver = saver;
    this.sites = sites;
  }

  @GET
  @Path("identifiers")
  @RequiresPermission(Permission.RECORD)
  public Response identifiers(String cohort) {
    Head head = log.head(cohort);
    Patient patient = patient(head);
    IdentifierInputs inputs = new IdentifierInputs(request.form(), head.definition().protocol());
    if (request.isGet()) {
      inputs.fill(Identities.identifiers(patient.history()));
      request.form().set("basedOn", "" + head.position());
    }
    return show(
        head,
        patient,
        "identifiers",
        Message.of("Change the patient's details"),
        Message.of("The earlier details stay in the record's history."),
        inputs.inputs(),
        List.of());
  }

  @POST
  @Path("identifiers")
  @RequiresPermission(Permission.RECORD)
  public Response identify(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    IdentifierInputs inputs = new IdentifierInputs(form, head.definition().protocol());
    // Only what this user edited is saved, so a colleague's change to another detail stands.
    Map<String, String> shown =
        Identities.identifiers(
            patient(head)
                .history()
                .upTo(requireNonNullElse(form.position("basedOn"), head.position())));
    Map<String, String> edited = new LinkedHashMap<>(inputs.read());
    edited
        .entrySet()
        .removeIf(typed -> typed.getValue().equals(shown.getOrDefault(typed.getKey(), "")));
    String reason = reason(form);
    if (!form.hasErrors()) {
      try {
        return saved(
            head,
            saver
                    .act(
                        head,
                        List.of(form.text("id"), edited, reason),
                        actions -> actions.identify(form.text("id"), edited, reason))
                    .isEmpty()
                ? ""
                : "note",
            form.text("id"));
      } catch (Refusal refusal) {
        inputs.show(refusal);
      }
    }
    return identifiers(cohort);
  }

  @GET
  @Path("renaming")
  @RequiresPermission(Permission.RECORD)
  public Response renaming(String cohort) {
    Head head = log.head(cohort);
    return show(
        head,
        patient(head),
        "renaming",
        Message.of("Correct the id"),
        Message.of("The old id will still find this patient, in a search or in a file."),
        List.of(Input.of(request.form().field("to", say(Message.of("New id"))))),
        List.of());
  }

  @POST
  @Path("renaming")
  @RequiresPermission(Permission.RECORD)
  public Response rename(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    String id = form.text("id");
    String to = form.require("to", Message.of("Give the patient's id."));
    String reason = reason(form);
    if (!form.hasErrors()) {
      form.attempt(
          "to",
          () ->
              saver.act(
                  head,
                  List.of(id, to, reason),
                  actions -> List.of(actions.rename(id, to, reason))));
    }
    return form.hasErrors() ? renaming(cohort) : saved(head, "note", to);
  }

  @GET
  @Path("transfer")
  @RequiresPermission(Permission.RECORD)
  public Response transferForm(String cohort) {
    return transferForm(log.head(cohort), List.of());
  }

  private Response transferForm(Head head, List<String> doubts) {
    Form form = request.form();
    Patient patient = patient(head);
    TimeInputs times = new TimeInputs(form, new Labels(head.definition(), request.language()));
    times.suggestToday("at");
    form.set("basedOn", "" + patient.history().position());
    return show(
        head,
        patient,
        "transfer",
        Message.of("Transfer to another site"),
        Message.of(
            "From this date the patient is on the new site's lists. A transfer counts as a contact."),
        List.of(
            Input.of(
                form.field("site", say(Message.of("New site")))
                    .as("select", Field.Choice.optional("", sites.all(head)))),
            Input.of(form.field("otherSite", say(Message.of("Or a site that is not listed")))),
            times.input("at", say(Message.of("When")))),
        doubts);
  }

  @POST
  @Path("transfer")
  @RequiresPermission(Permission.RECORD)
  public Response transfer(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    if (form.has("site") == form.has("otherSite")) {
      form.fault("site", Message.of("Choose one site, or type one that is not listed."));
    }
    String site = form.text(form.has("site") ? "site" : "otherSite");
    long at =
        new TimeInputs(form, new Labels(head.definition(), request.language())).required("at");
    Event event = new Event(new Fact.Change(at, Map.of(), site), null, reason(form));
    if (form.hasErrors()) {
      return transferForm(head, List.of());
    }
    long basedOn = requireNonNullElse(form.position("basedOn"), head.position());
    FormSaver.Result result =
        saver.save(
            head, List.of(new FormSaver.Part(form.text("id"), List.of(event), basedOn)), List.of());
    for (Refusal refusal : result.refusals().values()) {
      form.noteRefusal(refusal);
      form.fault(
          "",
          refusal.code() == Refusal.Code.PATIENT_CHANGED
              ? Message.of(
                  "Someone else has just recorded for this patient. Save again if yours still applies.")
              : refusal.detail());
    }
    return result.isSaved()
        ? saved(head, "true", form.text("id"))
        : transferForm(head, result.doubts());
  }

  @GET
  @Path("separation")
  @RequiresPermission(Permission.RECORD)
  public Response separation(String cohort) {
    Head head = log.head(cohort);
    return show(
        head,
        patient(head),
        "separation",
        Message.of("Take a merger back"),
        Message.of(
            "Record %s becomes a separate patient again, with the events that it had. What was recorded since the merger stays here.",
            request.form().text("id")),
        List.of(),
        List.of());
  }

  /** The form's id is that of the record that was merged into another. */
  @POST
  @Path("separation")
  @RequiresPermission(Permission.RECORD)
  public Response separate(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    String id = form.text("id");
    String reason = reason(form);
    if (!form.hasErrors()) {
      form.attempt(
          "",
          () ->
              saver.act(
                  head, List.of(id, reason), actions -> List.of(actions.separate(id, reason))));
    }
    return form.hasErrors() ? separation(cohort) : saved(head, "true", id);
  }

  static String reason(Form form) {
    return form.require("reason", Message.of("Give the reason."));
  }

  private String say(Message message) {
    return request.language().say(message);
  }

  private Patient patient(Head head) {
    return audited.patient(request.caller(), head, request.form().text("id"));
  }

  private Response saved(Head head, String notice, String id) {
    return PageRequest.redirect(
        request.pageContext(Message.of("Patient"), head, "").patientPath(id) + "&saved=" + notice);
  }

  private Response show(
      Head head,
      Patient patient,
      String action,
      Message title,
      Message effect,
      List<Input> inputs,
      List<String> doubts) {
    PageContext page = request.pageContext(title, head, "patients");
    return request.show(
        new Mend(
            page.at(page.patientPath(action, request.form().text("id"))),
            request.form(),
            PatientSummary.of(patient, new Labels(head.definition(), request.language())),
            action,
            say(effect),
            inputs,
            doubts));
  }
}

package org.riskset.web.patient;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.riskset.access.Permission;
import org.riskset.access.audit.AuditedLogReader;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.event.StaffAction;
import org.riskset.json.LogEntry;
import org.riskset.log.append.EventLog;
import org.riskset.log.staff.RecordActions;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.FormSaver;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;

/** Notes a failed call or takes one back, and raises, answers and closes queries. */
@Page
@Path("/cohorts/{cohort}/patient/notes")
public class NotePages {
  /** The note again, after it was refused. */
  record Note(PageContext page, Form form, PatientSummary who) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final AuditedLogReader audited;
  private final FormSaver saver;

  NotePages(PageRequest request, EventLog log, AuditedLogReader audited, FormSaver saver) {
    this.request = request;
    this.log = log;
    this.audited = audited;
    this.saver = saver;
  }

  @POST
  @RequiresPermission(Permission.RECORD)
  public Response note(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    StaffAction.Note.Kind kind =
        Words.find(StaffAction.Note.Kind.class, form.text("kind"))
            .orElseThrow(() -> Refusal.malformed("The request cannot be read."));
    String id = form.text("id");
    String text =
        kind == StaffAction.Note.Kind.ATTEMPT && !form.has("text")
            ? request.language().say(Message.of("No answer"))
            : form.require("text", Message.of("Write a few words."));
    if (!form.hasErrors()) {
      List<?> what = List.of(id, kind, text, form.text("about"), form.text("field"));
      form.attempt(
          "text", () -> saver.act(head, what, actions -> List.of(note(actions, kind, text))));
    }
    PageContext page = request.pageContext(Message.of("Note"), head, "patients");
    if (!form.hasErrors()) {
      String saved = kind == StaffAction.Note.Kind.ATTEMPT ? "attempt" : "note";
      return PageRequest.redirect(ReturnPath.afterSaving(page, form, id, saved));
    }
    PatientSummary who =
        PatientSummary.of(
            audited.patient(request.caller(), head, id),
            new Labels(head.definition(), request.language()));
    return request.show(new Note(page.at(page.patientPath(who.id())), form, who));
  }

  private LogEntry note(RecordActions actions, StaffAction.Note.Kind kind, String text) {
    Form form = request.form();
    return switch (kind) {
      case ATTEMPT -> actions.attempt(form.text("id"), text);
      case QUERY ->
          actions.ask(form.text("id"), text, form.has("field") ? form.text("field") : null, null);
      case ANSWER, CLOSURE -> actions.reply(form.text("about"), kind, text);
      case WITHDRAWAL -> actions.withdraw(form.text("about"), text);
    };
  }
}

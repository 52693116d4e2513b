package org.riskset.web.today;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.ward.PatientSearch;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;

/** Finds patients. The pages send what is sought in a body, since it may be a name. */
@Page
@Path("/cohorts/{cohort}/patients")
public class SearchPages {
  private static final int MOST_FOUND = 20;

  record Search(PageContext page, Form form, List<PatientSummary> found, int total)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final PatientSearch search;

  SearchPages(PageRequest request, EventLog log, PatientSearch search) {
    this.request = request;
    this.log = log;
    this.search = search;
  }

  @GET
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response page(String cohort) {
    return search(cohort);
  }

  @POST
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response search(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    String sought = form.text("q");
    PatientSearch.Found found =
        requireNonNullElse(
            sought.isEmpty()
                ? null
                : form.attempt(
                    "q", () -> search.search(request.caller(), head, sought, MOST_FOUND)),
            new PatientSearch.Found(List.of(), 0));
    PageContext page = request.pageContext(Message.of("Patients"), head, "patients");
    if (!request.isPartial()
        && found.patients().stream().anyMatch(patient -> patient.id().equals(sought))) {
      return PageRequest.redirect(page.patientPath(sought));
    }
    Labels labels = new Labels(head.definition(), request.language());
    return request.show(
        new Search(
            page.at(page.base() + "/patients"),
            form,
            found.patients().stream().map(patient -> PatientSummary.of(patient, labels)).toList(),
            found.total()));
  }
}

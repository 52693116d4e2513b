package org.riskset.web.today;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.cohort.ward.Query;
import org.riskset.cohort.ward.Schedule;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.ward.ListedPatient;
import org.riskset.ward.Listings;
import org.riskset.ward.TodayLists;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.staff.Labels;
import org.riskset.web.staff.PatientSummary;
import org.riskset.web.staff.SiteChoices;

/** A recorder's home: who is due, who is overdue, the open queries and the patients last seen. */
@Page
@Path("/")
public class TodayPages {
  /**
   * A patient to see or to call.
   *
   * @param visit the visit's title, or blank if only a contact is overdue
   * @param form the path of the form that records it
   */
  public record DueLine(
      PatientSummary who,
      String visit,
      LocalDate lastDay,
      long daysLate,
      String lastAttempt,
      String form) {}

  /** A patient, with some lines about them. */
  public record Line(PatientSummary who, List<String> texts) {}

  record Today(
      PageContext page,
      Form form,
      TodayLists.Today lists,
      List<Field.Choice> sites,
      List<DueLine> due,
      List<DueLine> overdue,
      List<Line> queried,
      List<Line> incomplete,
      List<Line> lastSeen,
      Paging paging)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final TodayLists today;
  private final Listings listings;
  private final SiteChoices sites;

  TodayPages(
      PageRequest request, EventLog log, TodayLists today, Listings listings, SiteChoices sites) {
    this.request = request;
    this.log = log;
    this.today = today;
    this.listings = listings;
    this.sites = sites;
  }

  /** Today's earlier address, which bookmarks may have. */
  @GET
  @Path("cohorts/{cohort}/worklist")
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response worklist(String cohort) {
    return today(cohort);
  }

  @GET
  @Path("cohorts/{cohort}/today")
  @RequiresPermission(Permission.READ_PATIENTS)
  public Response today(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    Labels labels = new Labels(head.definition(), request.language());
    int index = Paging.requested(form);
    TodayLists.Today lists =
        today.of(request.caller(), head, form.has("site") ? form.text("site") : null, index);
    PageContext page = request.pageContext(Message.of("Today"), head, "today");
    int longest =
        Stream.of(lists.due(), lists.overdue(), lists.queried(), lists.incomplete())
            .mapToInt(TodayLists.Page::total)
            .max()
            .orElse(0);
    return request.show(
        new Today(
            page,
            form,
            lists,
            sites.openTo(request.caller(), head),
            lists.due().items().stream().map(due -> line(due, lists.day(), page, labels)).toList(),
            lists.overdue().items().stream()
                .map(due -> line(due, lists.day(), page, labels))
                .toList(),
            queried(head, lists.queried().items(), labels),
            lists.incomplete().items().stream().map(item -> line(item, labels)).toList(),
            lists.lastSeen().stream()
                .map(
                    seen ->
                        new Line(
                            PatientSummary.of(seen, labels),
                            List.of(labels.time(seen.timeline().latest()))))
                .toList(),
            new Paging(
                page.base() + "/today?site=" + Arguments.encode(form.text("site")),
                index,
                longest)));
  }

  private DueLine line(TodayLists.Due due, LocalDate day, PageContext page, Labels labels) {
    Schedule.Item visit = due.visit();
    Instant attempt = due.patient().card().lastAttempt();
    return new DueLine(
        PatientSummary.of(due.patient(), labels),
        visit == null ? "" : visit.visit().title(),
        due.lastDay(),
        ChronoUnit.DAYS.between(due.lastDay(), day),
        attempt == null ? "" : page.when(attempt),
        page.patientPath(due.patient().id())
            + (visit == null ? "" : "&visit=" + Arguments.encode(visit.visit().name()))
            + "&from=today&listSite="
            + Arguments.encode(request.form().text("site"))
            + "&listPage="
            + Paging.requested(request.form()));
  }

  private static Line line(TodayLists.Incomplete item, Labels labels) {
    List<String> texts = new ArrayList<>();
    if (!item.missing().isEmpty()) {
      texts.add(
          String.join(
              ", ", item.missing().stream().map(field -> labels.field(field.name())).toList()));
    }
    if (item.unfollowed()) {
      texts.add(labels.language().say(Message.of("left on the day of entry")));
    }
    return new Line(PatientSummary.of(item.patient(), labels), texts);
  }

  private List<Line> queried(Head head, List<ListedPatient> patients, Labels labels) {
    Map<Integer, List<Query>> queries =
        listings.queriesOf(head, patients.stream().mapToInt(ListedPatient::key).toArray());
    return patients.stream()
        .map(
            patient ->
                new Line(
                    PatientSummary.of(patient, labels),
                    queries.getOrDefault(patient.key(), List.of()).stream()
                        .filter(query -> query.state() != Query.State.CLOSED)
                        .map(labels::question)
                        .toList()))
        .toList();
  }
}

package org.riskset.web;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.cohort.Message;
import org.riskset.cohort.Words;
import org.riskset.log.EventLog;
import org.riskset.log.Head;
import org.riskset.log.Json;
import org.riskset.log.Sites;
import org.riskset.report.document.Document;
import org.riskset.report.document.Layout;
import org.riskset.report.document.Medium;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.Editions;
import org.riskset.report.edition.Notices;
import org.riskset.report.edition.ReadyMade;
import org.riskset.report.edition.Recomputation;
import org.riskset.report.edition.Report;
import org.riskset.report.edition.Reports;
import org.riskset.report.edition.Section;

/** Defining reports, issuing their editions, and reading them. */
@Page
@Path("/")
public class ReportPages {
  private static final String BASE = "cohorts/{cohort}/reports";
  private static final String EDITION = BASE + "/{report}/editions/{edition: \\d+}";

  record Shelf(Frame page, Form form, List<Reports.Filed> reports, List<Field.Choice> templates)
      implements TemplateInstance {}

  record Series(
      Frame page,
      Form form,
      ReportForm fields,
      Reports.Filed filed,
      @Nullable Instant due,
      List<Edition.Issue> issues,
      List<Notices.Notice> notices,
      boolean mail)
      implements TemplateInstance {}

  record NextTimes(Frame page, ScheduleForm schedule) implements TemplateInstance {}

  record Reader(
      Frame page, String path, String report, Document document, @Nullable Recomputation again)
      implements TemplateInstance {}

  private final Visit visit;
  private final EventLog log;
  private final Reports reports;
  private final Editions editions;
  private final Notices notices;

  ReportPages(Visit visit, EventLog log, Reports reports, Editions editions, Notices notices) {
    this.visit = visit;
    this.log = log;
    this.reports = reports;
    this.editions = editions;
    this.notices = notices;
  }

  private static String path(String cohort, String report) {
    return "/cohorts/" + cohort + "/reports/" + report;
  }

  @GET
  @Path(BASE)
  @Needs(Permission.READ_RESULTS)
  public Response shelf(String cohort) {
    Head head = log.head(cohort);
    List<Field.Choice> templates =
        Arrays.stream(ReadyMade.values())
            .filter(template -> template.suits(head.definition()))
            .map(
                template ->
                    new Field.Choice(Words.of(template), visit.language().say(template.title())))
            .toList();
    return visit.show(
        new Shelf(
            visit.frame(Message.of("Reports"), head, "reports"),
            visit.form(),
            reports.all(visit.caller(), head),
            templates));
  }

  /** Starts a ready-made report, or adds the analysis {@code q} to a new or an existing one. */
  @POST
  @Path(BASE)
  @Needs(Permission.PUBLISH)
  public Response add(String cohort) {
    Head head = log.head(cohort);
    Form form = visit.form();
    Section section = new Section(form.text("heading"), form.text("q"), List.of());
    Reports.Filed filed =
        form.attempt(
            "",
            () ->
                form.has("to")
                    ? reports.amend(
                        visit.caller(), head, form.text("to"), report -> report.with(section))
                    : define(head, section));
    return filed == null
        ? shelf(cohort)
        : Visit.redirect(path(cohort, filed.report().id()) + "?saved=true");
  }

  private Reports.Filed define(Head head, Section section) {
    String template = visit.form().text("template");
    Set<String> taken =
        reports.all(Caller.ROOT, head).stream()
            .map(filed -> filed.report().id())
            .collect(Collectors.toSet());
    String stem = template.isEmpty() ? "report" : template;
    String id =
        IntStream.iterate(1, n -> n + 1)
            .mapToObj(n -> n == 1 ? stem : stem + "-" + n)
            .filter(free -> !taken.contains(free))
            .findFirst()
            .orElseThrow();
    Sites sites = visit.caller().sites();
    return reports.define(
        visit.caller(),
        head,
        template.isEmpty()
            ? new Report(
                id, section.title(), visit.language(), null, List.of(), sites, List.of(section))
            : Report.read(
                Json.object()
                    .put("id", id)
                    .put("template", template)
                    .put("language", visit.language().code()),
                head.definition(),
                sites));
  }

  @GET
  @Path(BASE + "/{report}")
  @Needs(Permission.READ_RESULTS)
  public Response series(String cohort, String report) {
    Head head = log.head(cohort);
    Reports.Filed filed = reports.named(visit.caller(), head, report);
    ReportForm fields =
        new ReportForm(visit.form(), visit.language(), head.definition().timeZone());
    if (!visit.form().has("sections")) {
      fields.fill(filed.report());
    }
    return visit.show(
        new Series(
            visit.frame(Message.of("%s", filed.report().title()), head, "reports"),
            visit.form(),
            fields,
            filed,
            filed.due(head).orElse(null),
            editions.all(filed),
            visit.caller().may(Permission.PUBLISH) ? notices.of(filed) : List.of(),
            notices.areConfigured()));
  }

  @POST
  @Path(BASE + "/{report}")
  @Needs(Permission.PUBLISH)
  public Response amend(String cohort, String report) {
    Head head = log.head(cohort);
    Form form = visit.form();
    if (form.has("delete")) {
      reports.remove(visit.caller(), head, report);
      return Visit.redirect("/cohorts/" + cohort + "/reports");
    }
    ReportForm fields = new ReportForm(form, visit.language(), head.definition().timeZone());
    Report amended =
        fields.rearrange()
            ? null
            : fields.read(reports.named(visit.caller(), head, report).report());
    return amended == null
            || form.attempt(
                    "",
                    () ->
                        reports.amend(
                            visit.caller(),
                            head,
                            report,
                            before -> {
                              before.checkUnchangedSince(
                                  form.has("revision") ? form.text("revision") : null);
                              return amended;
                            }))
                == null
        ? series(cohort, report)
        : Visit.redirect(path(cohort, report) + "?saved=true");
  }

  /** What a schedule would do, while it is being chosen. */
  @GET
  @Path("cohorts/{cohort}/next-times")
  @Needs(Permission.PUBLISH)
  public Response nextTimes(String cohort) {
    Head head = log.head(cohort);
    return visit.show(
        new NextTimes(
            visit.frame(Message.of("Reports"), head, "reports"),
            new ScheduleForm(visit.form(), visit.language(), head.definition().timeZone())));
  }

  /** The form says how many editions it saw, so that sending it twice issues one. */
  @POST
  @Path(BASE + "/{report}/editions")
  @Needs(Permission.PUBLISH)
  public Response issue(String cohort, String report) {
    Reports.Filed filed = reports.named(visit.caller(), log.head(cohort), report);
    if (visit.form().text("after").equals("" + filed.editions())) {
      editions.follow(visit.caller(), cohort, filed);
    }
    int last = reports.named(visit.caller(), log.head(cohort), report).editions();
    return Visit.redirect(path(cohort, report) + (last == 0 ? "" : "/editions/" + last));
  }

  @GET
  @Path(EDITION)
  @Needs(Permission.READ_RESULTS)
  public Response read(String cohort, String report, int edition) {
    Head head = log.head(cohort);
    Reports.Filed filed = reports.named(visit.caller(), head, report);
    Edition opened = editions.open(visit.caller(), cohort, filed, edition);
    Optional<Medium> medium = Words.find(Medium.class, visit.form().text("format"));
    if (medium.isPresent()) {
      return medium.get().answer(opened, visit.caller());
    }
    return visit.show(
        new Reader(
            visit.frame(
                Message.of("%s, edition %s", opened.report().title(), edition), head, "reports"),
            path(cohort, report) + "/editions/" + edition,
            path(cohort, report),
            Layout.of(opened, !visit.caller().may(Permission.ANALYSE)),
            visit.form().has("recompute") ? editions.recompute(cohort, filed, edition) : null));
  }
}

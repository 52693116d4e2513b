package org.riskset.web.report;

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
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.log.store.Sites;
import org.riskset.notice.Notices;
import org.riskset.report.definition.AuthorText;
import org.riskset.report.definition.ReadyMade;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.Reports;
import org.riskset.report.definition.Section;
import org.riskset.report.document.Document;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.Recomputation;
import org.riskset.report.issue.Editions;
import org.riskset.report.layout.Layout;
import org.riskset.report.notice.EditionNotices;
import org.riskset.report.output.EditionFormat;
import org.riskset.result.Results;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.shared.ScheduleForm;

/** Pages that define reports, issue their editions and show them. */
@Page
@Path("/")
public class ReportPages {
  private static final String BASE = "cohorts/{cohort}/reports";
  private static final String EDITION = BASE + "/{report}/editions/{edition: \\d+}";

  record Shelf(
      PageContext page, Form form, List<Reports.Filed> reports, List<Field.Choice> templates)
      implements TemplateInstance {}

  record Series(
      PageContext page,
      Form form,
      ReportForm fields,
      Reports.Filed filed,
      @Nullable Instant due,
      List<Edition.Issue> issues,
      List<Notices.Notice> notices,
      boolean mail)
      implements TemplateInstance {}

  record NextTimes(PageContext page, ScheduleForm schedule) implements TemplateInstance {}

  record Reader(
      PageContext page,
      String path,
      String report,
      Document document,
      @Nullable Recomputation again)
      implements TemplateInstance {}

  /** The API's request for a report from a template. */
  private record FromTemplate(String id, String template, String language) {}

  private final PageRequest request;
  private final EventLog log;
  private final Reports reports;
  private final Editions editions;
  private final EditionNotices notices;

  ReportPages(
      PageRequest request,
      EventLog log,
      Reports reports,
      Editions editions,
      EditionNotices notices) {
    this.request = request;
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
  @RequiresPermission(Permission.READ_RESULTS)
  public Response shelf(String cohort) {
    Head head = log.head(cohort);
    List<Field.Choice> templates =
        Arrays.stream(ReadyMade.values())
            .filter(template -> template.suits(head.definition()))
            .map(
                template ->
                    new Field.Choice(Words.of(template), request.language().say(template.title())))
            .toList();
    return request.show(
        new Shelf(
            request.pageContext(Message.of("Reports"), head, "reports"),
            request.form(),
            reports.all(request.caller(), head),
            templates));
  }

  /** Starts a ready-made report, or adds the analysis {@code q} to a new or an existing one. */
  @POST
  @Path(BASE)
  @RequiresPermission(Permission.PUBLISH)
  public Response add(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    Section section = new Section(form.text("heading"), form.text("q"), List.of());
    Reports.Filed filed =
        form.attempt(
            "",
            () ->
                form.has("to")
                    ? reports.amend(
                        request.caller(), head, form.text("to"), report -> report.with(section))
                    : define(head, section));
    return filed == null
        ? shelf(cohort)
        : PageRequest.redirect(path(cohort, filed.report().id()) + "?saved=true");
  }

  private Reports.Filed define(Head head, Section section) {
    String template = request.form().text("template");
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
    Sites sites = request.caller().sites();
    return reports.define(
        request.caller(),
        head,
        template.isEmpty()
            ? new Report(
                id, section.title(), request.language(), null, List.of(), sites, List.of(section))
            : Report.read(
                Results.tree(new FromTemplate(id, template, request.language().code())),
                head.definition(),
                sites));
  }

  @GET
  @Path(BASE + "/{report}")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response series(String cohort, String report) {
    Head head = log.head(cohort);
    Reports.Filed filed = reports.named(request.caller(), head, report);
    ReportForm fields =
        new ReportForm(request.form(), request.language(), head.definition().timeZone());
    if (!request.form().has("sections")) {
      fields.fill(filed.report());
    }
    return request.show(
        new Series(
            request.pageContext(Message.of("%s", filed.report().title()), head, "reports"),
            request.form(),
            fields,
            filed,
            filed.due(head).orElse(null),
            editions.all(filed),
            request.caller().may(Permission.PUBLISH) ? notices.of(filed) : List.of(),
            notices.areConfigured()));
  }

  @POST
  @Path(BASE + "/{report}")
  @RequiresPermission(Permission.PUBLISH)
  public Response amend(String cohort, String report) {
    Head head = log.head(cohort);
    Form form = request.form();
    if (form.has("delete")) {
      reports.remove(request.caller(), head, report);
      return PageRequest.redirect("/cohorts/" + cohort + "/reports");
    }
    ReportForm fields = new ReportForm(form, request.language(), head.definition().timeZone());
    Report amended =
        fields.rearrange()
            ? null
            : fields.read(reports.named(request.caller(), head, report).report());
    return amended == null
            || form.attempt(
                    "",
                    () ->
                        reports.amend(
                            request.caller(),
                            head,
                            report,
                            before -> {
                              before.checkUnchangedSince(
                                  form.has("revision") ? form.text("revision") : null);
                              return amended;
                            }))
                == null
        ? series(cohort, report)
        : PageRequest.redirect(path(cohort, report) + "?saved=true");
  }

  /** Shows a schedule's next times and warnings while the user edits it. */
  @GET
  @Path("cohorts/{cohort}/next-times")
  @RequiresPermission(Permission.PUBLISH)
  public Response nextTimes(String cohort) {
    Head head = log.head(cohort);
    return request.show(
        new NextTimes(
            request.pageContext(Message.of("Reports"), head, "reports"),
            new ScheduleForm(
                Words.find(ScheduleForm.Use.class, request.form().text("use"))
                    .orElse(ScheduleForm.Use.REPORT),
                request.form(),
                request.language(),
                head.definition().timeZone())));
  }

  /**
   * Issues an edition. The form carries the number of editions that it showed, so sending it twice
   * issues only one.
   */
  @POST
  @Path(BASE + "/{report}/editions")
  @RequiresPermission(Permission.PUBLISH)
  public Response issue(String cohort, String report) {
    Reports.Filed filed = reports.named(request.caller(), log.head(cohort), report);
    Form form = request.form();
    form.check("comment", () -> AuthorText.comment(form.raw("comment")));
    if (form.hasErrors()) {
      return series(cohort, report);
    }
    boolean issued =
        form.text("after").equals("" + filed.editions())
            && editions.follow(request.caller(), cohort, filed, form.raw("comment")).isPresent();
    int last = reports.named(request.caller(), log.head(cohort), report).editions();
    if (!issued && form.has("comment") && !hasComment(cohort, filed, last)) {
      form.fault(
          "comment",
          Message.of(
              "Another edition has been issued since you opened this page, without your comment. Issue again to include it."));
      return series(cohort, report);
    }
    return PageRequest.redirect(path(cohort, report) + (last == 0 ? "" : "/editions/" + last));
  }

  /** Whether an edition has the form's comment, as it does when the form has been sent twice. */
  private boolean hasComment(String cohort, Reports.Filed filed, int edition) {
    return edition > 0
        && editions
            .open(request.caller(), cohort, filed, edition)
            .comment()
            .equals(AuthorText.tidy(request.form().raw("comment")));
  }

  @GET
  @Path(EDITION)
  @RequiresPermission(Permission.READ_RESULTS)
  public Response read(String cohort, String report, int edition) {
    Head head = log.head(cohort);
    Reports.Filed filed = reports.named(request.caller(), head, report);
    Edition opened = editions.open(request.caller(), cohort, filed, edition);
    Optional<EditionFormat> format = Words.find(EditionFormat.class, request.form().text("format"));
    if (format.isPresent()) {
      return format.get().answer(opened, request.caller());
    }
    return request.show(
        new Reader(
            request.pageContext(
                Message.of("%s, edition %s", opened.report().title(), edition), head, "reports"),
            path(cohort, report) + "/editions/" + edition,
            path(cohort, report),
            Layout.forScreen(opened, !request.caller().may(Permission.ANALYSE)),
            request.form().has("recompute") ? editions.recompute(cohort, filed, edition) : null));
  }
}

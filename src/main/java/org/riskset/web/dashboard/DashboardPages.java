package org.riskset.web.dashboard;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.dashboard.board.Dashboard;
import org.riskset.dashboard.board.Dashboards;
import org.riskset.engine.Analyses;
import org.riskset.engine.Question;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Pages that show a dashboard, in the browser or on a wall, and the parts that keep it live. */
@Page
@Path("/")
public class DashboardPages {
  private static final String BOARD = "cohorts/{cohort}/dashboards/{dashboard}";

  /**
   * A dashboard as it is being shown.
   *
   * @param contents its panels as markup, or nothing if the cohort is empty or a filter is faulty
   * @param refresh the path of its contents
   */
  public record Shown(
      Dashboard dashboard,
      List<Dashboard> all,
      FilterBar bar,
      boolean empty,
      String contents,
      String refresh) {}

  record Board(PageContext page, Form form, Shown shown) implements TemplateInstance {}

  record Wall(PageContext page, Shown shown) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final Analyses analyses;
  private final Dashboards dashboards;
  private final DashboardViews views;
  private final SharedDrawings shared;

  DashboardPages(
      PageRequest request,
      EventLog log,
      Analyses analyses,
      Dashboards dashboards,
      DashboardViews views,
      SharedDrawings shared) {
    this.request = request;
    this.log = log;
    this.analyses = analyses;
    this.dashboards = dashboards;
    this.views = views;
    this.shared = shared;
  }

  @GET
  @Path("cohorts/{cohort}")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response main(String cohort) {
    return dashboard(cohort, Dashboard.MAIN);
  }

  @GET
  @Path(BOARD)
  @RequiresPermission(Permission.READ_RESULTS)
  public Response dashboard(String cohort, String dashboard) {
    PageContext page = context(cohort);
    FilterBar bar = views.bar(request.form(), page);
    if (bar.hasBlanks() && !request.form().hasErrors()) {
      return PageRequest.redirect(
          Dashboards.find(dashboards.of(cohort), dashboard).path(cohort) + bar.query());
    }
    return request.show(
        new Board(page, request.form(), shown(page, dashboard, bar, DashboardViews.Setting.PAGE)));
  }

  @GET
  @Path(BOARD + "/wall")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response wall(String cohort, String dashboard) {
    PageContext page = context(cohort);
    Shown shown =
        shown(page, dashboard, views.bar(request.form(), page), DashboardViews.Setting.WALL);
    return request.show(
        request.form().hasErrors()
            ? new Board(page, request.form(), shown)
            : new Wall(page, shown));
  }

  /** The panels alone, which a live dashboard asks for at each event and each minute. */
  @GET
  @Path(BOARD + "/contents")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response contents(String cohort, String dashboard) {
    PageContext page = context(cohort);
    Form form = request.form();
    FilterBar bar = views.bar(form, page);
    Optional<Dashboard> found =
        dashboards.of(cohort).stream().filter(each -> each.id().equals(dashboard)).findFirst();
    if (found.isEmpty() || form.hasErrors()) {
      // The whole page says what has become of the dashboard or its filters.
      return Response.status(found.isEmpty() ? 404 : 400).header("HX-Refresh", "true").build();
    }
    DashboardViews.Setting setting =
        form.has("wall") ? DashboardViews.Setting.WALL : DashboardViews.Setting.PAGE;
    long position = requireNonNullElse(form.position("position"), bar.shown().position());
    return PageRequest.html(200, contents(page, found.get(), bar, setting, position));
  }

  private PageContext context(String cohort) {
    return request.pageContext(Message.of("Dashboard"), log.head(cohort), "dashboard");
  }

  private Shown shown(PageContext page, String id, FilterBar bar, DashboardViews.Setting setting) {
    Head head = requireNonNull(page.head());
    List<Dashboard> all = dashboards.of(head.id());
    Dashboard dashboard = Dashboards.find(all, id);
    boolean empty = head.patients() == 0;
    String query = bar.query();
    if (setting == DashboardViews.Setting.WALL) {
      query += (query.isEmpty() ? "?" : "&") + "wall=true";
    }
    return new Shown(
        dashboard,
        all,
        bar,
        empty,
        empty || request.form().hasErrors()
            ? ""
            : contents(page, dashboard, bar, setting, bar.shown().position()),
        dashboard.folder(head.id()) + "/contents" + query);
  }

  private String contents(
      PageContext page,
      Dashboard dashboard,
      FilterBar bar,
      DashboardViews.Setting setting,
      long position) {
    Head head = requireNonNull(page.head());
    List<String> maps = views.standard(head, page.language()).mapped();
    return shared.of(
        page,
        List.of(dashboard, maps, bar.filters(), bar.day(), setting),
        null,
        position,
        () -> views.draw(page, dashboard, bar, setting, ""));
  }

  /** One question's panel. A dashboard asks here for those that may be slow. */
  @GET
  @Path("cohorts/{cohort}/panel")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response panel(String cohort) {
    try {
      PageContext page = context(cohort);
      Question question = Question.parse(request.form().text("q"));
      Head head = analyses.head(cohort, question.arguments());
      Supplier<SharedDrawings.Drawn> draw =
          () -> views.draw(page, analyses.answer(request.caller(), head, question));
      Long heard = request.form().position("position");
      boolean alone =
          question.arguments().has(CommonParameters.AS_OF)
              || question.analysis().has(Analysis.Trait.PATIENT_LEVEL);
      return PageRequest.html(
          200,
          heard == null || alone
              ? draw.get().html()
              : shared.of(page, Analyses.dated(head, question).key(), question, heard, draw));
    } catch (Refusal refusal) {
      return request.show(
          new DashboardViews.Alone(
              request.pageContext(Message.of("Dashboard")),
              PanelView.Body.refused(refusal, request.language())));
    }
  }
}

package org.riskset.web.dashboard;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.dashboard.board.Dashboard;
import org.riskset.dashboard.board.Dashboards;
import org.riskset.dashboard.board.Panel;
import org.riskset.dashboard.board.StandardPanels;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Pages that create, rename and delete dashboards, and add, move and remove their panels. */
@Page
@Path("/")
public class ArrangingPages {
  private static final String LAYOUT = "cohorts/{cohort}/dashboards/{dashboard}/layout";

  /**
   * A dashboard with the controls that change it.
   *
   * @param offered the standard panels that it lacks
   * @param done what the last change did, or nothing
   */
  record Arrange(
      PageContext page,
      Form form,
      Dashboard dashboard,
      List<Field.Choice> offered,
      String contents,
      String done)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final Dashboards dashboards;
  private final DashboardViews views;

  ArrangingPages(PageRequest request, EventLog log, Dashboards dashboards, DashboardViews views) {
    this.request = request;
    this.log = log;
    this.dashboards = dashboards;
    this.views = views;
  }

  @GET
  @Path(LAYOUT)
  @RequiresPermission(Permission.PUBLISH)
  public Response arrange(String cohort, String dashboard) {
    Head head = log.head(cohort);
    Language language = request.language();
    Dashboard found = Dashboards.find(dashboards.of(cohort), dashboard);
    PageContext page =
        request
            .pageContext(Message.of("Arrange: %s", found.name(language)), head, "dashboard")
            .at(layout(cohort, found));
    StandardPanels standard = views.standard(head, language);
    List<Panel> panels = found.panels(standard);
    Form form = request.form();
    form.suggest("title", found.name(language));
    return request.show(
        new Arrange(
            page,
            form,
            found,
            standard.all().stream()
                .filter(panel -> !panels.contains(panel))
                .map(panel -> new Field.Choice(panel.key(), panel.title()))
                .toList(),
            views
                .draw(
                    page,
                    found,
                    views.bar(form, page),
                    DashboardViews.Setting.ARRANGING,
                    form.hasErrors() ? "" : form.text("pressed"))
                .html(),
            done(form, panels).map(language::say).orElse("")));
  }

  private static Optional<Message> done(Form form, List<Panel> panels) {
    if (form.has("removed")) {
      return Optional.of(Message.of("The panel is removed."));
    }
    List<Panel> movable =
        panels.stream().filter(panel -> panel.kind() != Panel.Kind.HEADLINES).toList();
    return movable.stream()
        .filter(panel -> panel.key().equals(form.text("pressed").replaceFirst("^\\w+ ", "")))
        .findFirst()
        .map(
            panel ->
                Message.of(
                    "%s is now panel %s of %s.",
                    panel.title(), movable.indexOf(panel) + 1, movable.size()));
  }

  private static String layout(String cohort, Dashboard dashboard) {
    return dashboard.folder(cohort) + "/layout";
  }

  /** Does what the pressed button says: a word, and for a panel's own button the panel's key. */
  @POST
  @Path(LAYOUT)
  @RequiresPermission(Permission.PUBLISH)
  public Response change(String cohort, String dashboard) {
    Form form = request.form();
    StandardPanels standard = views.standard(log.head(cohort), request.language());
    String here = layout(cohort, Dashboards.find(dashboards.of(cohort), dashboard));
    String action = form.text("do").split(" ", 2)[0];
    String field =
        switch (action) {
          case "add" -> "panel";
          case "rename" -> "title";
          case "delete" -> "sure";
          default -> "";
        };
    String next = form.attempt(field, () -> act(standard, dashboard, action, here));
    return next == null ? arrange(cohort, dashboard) : PageRequest.redirect(next);
  }

  /** Makes a change, and returns the path to go on to. */
  private String act(StandardPanels standard, String id, String action, String here) {
    Form form = request.form();
    String cohort = standard.definition().id();
    String key = form.text("do").substring(action.length()).strip();
    switch (action) {
      case "earlier", "later" -> {
        dashboards.move(standard, id, key, action.equals("earlier"));
        return here + "?pressed=" + Arguments.encode(form.text("do"));
      }
      case "remove" -> {
        dashboards.remove(standard, id, key);
        return here + "?removed=true";
      }
      case "add" -> {
        dashboards.add(standard, id, form.text("panel"));
        return here + "?pressed=" + Arguments.encode("earlier " + form.text("panel"));
      }
      case "rename" -> {
        dashboards.rename(cohort, id, form.text("title"));
        return here;
      }
      case "delete" -> {
        if (!form.has("sure")) {
          throw Refusal.invalid("Tick the box to confirm that the dashboard is to be deleted.");
        }
        dashboards.delete(cohort, id);
        return "/cohorts/" + cohort;
      }
      default -> throw Refusal.malformed("Press one of the page's buttons.");
    }
  }

  @POST
  @Path("cohorts/{cohort}/dashboards")
  @RequiresPermission(Permission.PUBLISH)
  public Response create(String cohort) {
    Form form = request.form();
    String id = log.head(cohort).id();
    Dashboard created =
        form.attempt("newTitle", () -> dashboards.create(id, form.text("newTitle")));
    return created == null
        ? arrange(cohort, form.has("beside") ? form.text("beside") : Dashboard.MAIN)
        : PageRequest.redirect(layout(cohort, created));
  }

  /** Pins a question from its result's page, or unpins a panel. */
  @POST
  @Path("cohorts/{cohort}/panels")
  @RequiresPermission(Permission.PUBLISH)
  public Response pin(String cohort) {
    Form form = request.form();
    Head head = log.head(cohort);
    Dashboard dashboard =
        Dashboards.find(
            dashboards.of(cohort), form.has("dashboard") ? form.text("dashboard") : Dashboard.MAIN);
    if (form.has("unpin")) {
      dashboards.unpin(cohort, form.text("unpin"));
    } else {
      dashboards.pin(
          views.standard(head, request.language()),
          dashboard.id(),
          form.text("title"),
          form.text("q"));
    }
    return PageRequest.redirect(dashboard.path(cohort));
  }
}

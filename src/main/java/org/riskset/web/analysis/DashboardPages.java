package org.riskset.web.analysis;

import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jboss.resteasy.reactive.ResponseHeader;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.Role;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.engine.Analyses;
import org.riskset.engine.Question;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.Cohorts;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.shared.PositionStream;

/** Pages for the list of cohorts and for each cohort's dashboard. */
@Page
@Path("/")
public class DashboardPages {
  /** A cohort in the list. {@code patients} shows no number if the count is withheld. */
  public record Item(Definition definition, String patients) {}

  record Home(PageContext page, List<Item> cohorts, boolean records) implements TemplateInstance {}

  record Dashboard(PageContext page, boolean empty, List<Panels.Tile> tiles)
      implements TemplateInstance {}

  record Tile(PageContext page, @Nullable AnswerView view, String refusal)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final LogReader reader;
  private final Cohorts cohorts;
  private final Analyses analyses;
  private final Panels panels;
  private final SharedPanels shared;
  private final PositionStream positions;

  DashboardPages(
      PageRequest request,
      EventLog log,
      LogReader reader,
      Cohorts cohorts,
      Analyses analyses,
      Panels panels,
      SharedPanels shared,
      PositionStream positions) {
    this.shared = shared;
    this.request = request;
    this.log = log;
    this.reader = reader;
    this.cohorts = cohorts;
    this.analyses = analyses;
    this.panels = panels;
    this.positions = positions;
  }

  @GET
  @RequiresPermission(Permission.READ_RESULTS)
  public Response home() {
    List<Item> items = new ArrayList<>();
    for (Cohorts.Size size : cohorts.sizes()) {
      if (request.caller().grant().covers(size.id())) {
        double patients =
            analyses.patients(request.caller(), size).stream()
                .asDoubleStream()
                .findFirst()
                .orElse(Double.NaN);
        items.add(new Item(log.head(size.id()).definition(), request.language().number(patients)));
      }
    }
    boolean records = request.caller().grant().role() == Role.RECORDER;
    return records && items.size() == 1
        ? PageRequest.redirect("/cohorts/" + items.get(0).definition().id() + "/today")
        : request.show(new Home(request.pageContext(Message.of("Cohorts")), items, records));
  }

  @GET
  @Path("cohorts/{cohort}")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response dashboard(String cohort) {
    Head head = log.head(cohort);
    return request.show(
        new Dashboard(
            request.pageContext(Message.of("Dashboard"), head, "dashboard"),
            head.patients() == 0,
            panels.of(head.definition(), request.language())));
  }

  @GET
  @Path("cohorts/{cohort}/panel")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response panel(String cohort) {
    PageContext pageContext = request.pageContext(Message.of("Dashboard"));
    try {
      Question question = Question.parse(request.form().text("q"));
      Head head = analyses.head(cohort, question.arguments());
      Caller caller = request.caller();
      Supplier<SharedPanels.Drawn> draw =
          () -> draw(pageContext, analyses.answer(caller, head, question));
      String heard = request.form().text("position");
      boolean shares =
          heard.matches("\\d{1,18}")
              && !question.arguments().has(CommonParameters.AS_OF)
              && !question.analysis().has(Analysis.Trait.PATIENT_LEVEL);
      return PageRequest.html(
          200,
          shares
              ? shared.of(
                  head,
                  question,
                  List.of(
                      Analyses.dated(head, question).key(),
                      pageContext.language(),
                      caller.grant().role(),
                      caller.sites()),
                  Long.parseLong(heard),
                  draw)
              : draw.get().html());
    } catch (Refusal refusal) {
      return request.show(new Tile(pageContext, null, pageContext.say(refusal.detail())));
    }
  }

  private SharedPanels.Drawn draw(PageContext pageContext, Answer answer) {
    long position = answer.head().position();
    AnswerView view =
        AnswerView.of(
            answer,
            reader.recordedAt(answer.head(), position),
            request.caller(),
            pageContext.language());
    return new SharedPanels.Drawn(position, new Tile(pageContext, view, "").render());
  }

  @GET
  @Path("cohorts/{cohort}/stream")
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @ResponseHeader(name = "X-Accel-Buffering", value = "no")
  @RequiresPermission(Permission.READ_RESULTS)
  public Multi<OutboundSseEvent> stream(String cohort, @Context Sse sse) {
    return positions.of(cohort, sse);
  }

  /**
   * Streams the positions of several cohorts, so that all of a browser's dashboards share one
   * connection.
   */
  @GET
  @Path("stream")
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @ResponseHeader(name = "X-Accel-Buffering", value = "no")
  @RequiresPermission(Permission.READ_RESULTS)
  public Multi<OutboundSseEvent> streamOfAll(@Context Sse sse) {
    return positions.ofAll(request.form().all("cohort"), sse);
  }

  @POST
  @Path("cohorts/{cohort}/panels")
  @RequiresPermission(Permission.PUBLISH)
  public Response change(String cohort) {
    Form form = request.form();
    if (form.has("unpin")) {
      panels.unpin(log.head(cohort).id(), form.text("unpin"));
    } else {
      panels.pin(log.head(cohort).id(), form.text("title"), form.text("q"));
    }
    return PageRequest.redirect("/cohorts/" + cohort);
  }
}

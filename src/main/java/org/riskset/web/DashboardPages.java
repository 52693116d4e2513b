package org.riskset.web;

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
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.analysis.Analyses;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Common;
import org.riskset.analysis.Question;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.log.Cohorts;
import org.riskset.log.EventLog;
import org.riskset.log.Head;
import org.riskset.log.LogReader;

/** The list of cohorts, and each one's dashboard. */
@Page
@Path("/")
public class DashboardPages {
  /** A cohort in the list; its patients are blank if they are too few to show. */
  public record Item(Definition definition, String patients) {}

  record Home(Frame page, List<Item> cohorts) implements TemplateInstance {}

  record Dashboard(Frame page, boolean empty, List<Panels.Tile> tiles)
      implements TemplateInstance {}

  record Tile(Frame page, @Nullable Finding finding, String refusal) implements TemplateInstance {}

  private final Visit visit;
  private final EventLog log;
  private final LogReader reader;
  private final Cohorts cohorts;
  private final Analyses analyses;
  private final Panels panels;
  private final SharedPanels shared;
  private final PositionStream positions;

  DashboardPages(
      Visit visit,
      EventLog log,
      LogReader reader,
      Cohorts cohorts,
      Analyses analyses,
      Panels panels,
      SharedPanels shared,
      PositionStream positions) {
    this.shared = shared;
    this.visit = visit;
    this.log = log;
    this.reader = reader;
    this.cohorts = cohorts;
    this.analyses = analyses;
    this.panels = panels;
    this.positions = positions;
  }

  @GET
  @Needs(Permission.READ_RESULTS)
  public Response home() {
    List<Item> items = new ArrayList<>();
    for (Cohorts.Size size : cohorts.sizes()) {
      if (visit.caller().grant().covers(size.id())) {
        double patients =
            analyses.patients(visit.caller(), size).stream()
                .asDoubleStream()
                .findFirst()
                .orElse(Double.NaN);
        items.add(new Item(log.head(size.id()).definition(), visit.language().number(patients)));
      }
    }
    return visit.show(new Home(visit.frame(Message.of("Cohorts")), items));
  }

  @GET
  @Path("cohorts/{cohort}")
  @Needs(Permission.READ_RESULTS)
  public Response dashboard(String cohort) {
    Head head = log.head(cohort);
    return visit.show(
        new Dashboard(
            visit.frame(Message.of("Dashboard"), head, "dashboard"),
            head.patients() == 0,
            panels.of(head.definition(), visit.language())));
  }

  @GET
  @Path("cohorts/{cohort}/panel")
  @Needs(Permission.READ_RESULTS)
  public Response panel(String cohort) {
    Frame frame = visit.frame(Message.of("Dashboard"));
    try {
      Question question = Question.parse(visit.form().text("q"));
      Head head = analyses.head(cohort, question.arguments());
      Caller caller = visit.caller();
      Supplier<SharedPanels.Drawn> draw =
          () -> draw(frame, analyses.answer(caller, head, question));
      String heard = visit.form().text("position");
      boolean shares =
          heard.matches("\\d{1,18}")
              && !question.arguments().has(Common.AS_OF)
              && !question.analysis().traits().contains(Analysis.Trait.PATIENT_LEVEL);
      return Visit.html(
          200,
          shares
              ? shared.of(
                  head,
                  question,
                  List.of(
                      Analyses.dated(head, question).key(),
                      frame.language(),
                      caller.grant().role(),
                      caller.sites()),
                  Long.parseLong(heard),
                  draw)
              : draw.get().html());
    } catch (Refusal refusal) {
      return visit.show(new Tile(frame, null, frame.say(refusal.detail())));
    }
  }

  private SharedPanels.Drawn draw(Frame frame, Answer answer) {
    long position = answer.head().position();
    Finding finding =
        Finding.of(
            answer, reader.recordedAt(answer.head(), position), visit.caller(), frame.language());
    return new SharedPanels.Drawn(position, new Tile(frame, finding, "").render());
  }

  @GET
  @Path("cohorts/{cohort}/stream")
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @ResponseHeader(name = "X-Accel-Buffering", value = "no")
  @Needs(Permission.READ_RESULTS)
  public Multi<OutboundSseEvent> stream(String cohort, @Context Sse sse) {
    return positions.of(cohort, sse);
  }

  /** One stream for all of a browser's dashboards. */
  @GET
  @Path("stream")
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @ResponseHeader(name = "X-Accel-Buffering", value = "no")
  @Needs(Permission.READ_RESULTS)
  public Multi<OutboundSseEvent> streamOfAll(@Context Sse sse) {
    return positions.ofAll(visit.form().all("cohort"), sse);
  }

  @POST
  @Path("cohorts/{cohort}/panels")
  @Needs(Permission.PUBLISH)
  public Response change(String cohort) {
    Form form = visit.form();
    if (form.has("unpin")) {
      panels.unpin(log.head(cohort).id(), form.text("unpin"));
    } else {
      panels.pin(log.head(cohort).id(), form.text("title"), form.text("q"));
    }
    return Visit.redirect("/cohorts/" + cohort);
  }
}

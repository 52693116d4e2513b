package org.riskset.web.dashboard;

import io.quarkus.qute.TemplateInstance;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.util.ArrayList;
import java.util.List;
import org.jboss.resteasy.reactive.ResponseHeader;
import org.riskset.access.Permission;
import org.riskset.access.Role;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.engine.Analyses;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.Cohorts;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;
import org.riskset.web.shared.PositionStream;

/** The list of cohorts, and the streams that tell dashboards of new events. */
@Page
@Path("/")
public class HomePages {
  /** A cohort in the list. {@code patients} shows no number if the count is withheld. */
  public record Item(Definition definition, String patients, boolean stale) {}

  record Home(PageContext page, List<Item> cohorts, boolean records) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final Cohorts cohorts;
  private final Analyses analyses;
  private final PositionStream positions;
  private final FeedWatch feeds;

  HomePages(
      PageRequest request,
      EventLog log,
      Cohorts cohorts,
      Analyses analyses,
      PositionStream positions,
      FeedWatch feeds) {
    this.feeds = feeds;
    this.request = request;
    this.log = log;
    this.cohorts = cohorts;
    this.analyses = analyses;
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
        Head head = log.head(size.id());
        items.add(
            new Item(
                head.definition(),
                request.language().number(patients),
                !feeds.warnings(head).isEmpty()));
      }
    }
    boolean records = request.caller().grant().role() == Role.RECORDER;
    return records && items.size() == 1
        ? PageRequest.redirect("/cohorts/" + items.get(0).definition().id() + "/today")
        : request.show(new Home(request.pageContext(Message.of("Cohorts")), items, records));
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
}

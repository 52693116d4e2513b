package org.riskset.api;

import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import org.riskset.access.Call;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.live.PositionFeed;
import org.riskset.log.EventLog;
import org.riskset.log.Head;
import org.riskset.log.Json;

/** Server-sent events that say when a cohort's log has moved. */
@Path("/api/v1/cohorts/{cohort}")
public class StreamResource {
  /** Often enough that a proxy does not take the connection for dead. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(20);

  private final EventLog log;
  private final PositionFeed feed;
  private final Call call;

  StreamResource(Call call, EventLog log, PositionFeed feed) {
    this.call = call;
    this.log = log;
    this.feed = feed;
  }

  @GET
  @Path("stream")
  @Blocking
  @Produces(MediaType.SERVER_SENT_EVENTS)
  @Needs(Permission.READ_RESULTS)
  public Multi<OutboundSseEvent> stream(
      String cohort, HttpServerRequest request, @Context Sse sse) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    BooleanSupplier allowed = call.stillAllowed();
    return Multi.createFrom()
        .<OutboundSseEvent>emitter(
            emitter -> {
              LongConsumer moved =
                  position ->
                      emitter.emit(
                          sse.newEvent(Json.object().put("position", position).toString()));
              PositionFeed.Listener listener = feed.listen(head, allowed, moved, emitter::complete);
              var heartbeat =
                  Multi.createFrom()
                      .ticks()
                      .startingAfter(HEARTBEAT)
                      .every(HEARTBEAT)
                      .subscribe()
                      .with(tick -> emitter.emit(sse.newEventBuilder().comment("open").build()));
              emitter.onTermination(
                  () -> {
                    listener.close();
                    heartbeat.cancel();
                  });
            },
            BackPressureStrategy.LATEST);
  }
}

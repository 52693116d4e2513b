package org.riskset.web;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.smallrye.mutiny.subscription.Cancellable;
import jakarta.inject.Singleton;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.riskset.access.Call;
import org.riskset.live.PositionFeed;
import org.riskset.log.EventLog;
import org.riskset.log.Head;
import org.riskset.log.Json;

/** Server-sent events that say when a cohort's log has moved, for the dashboard and for the API. */
@Singleton
public final class PositionStream {
  /** Often enough that neither a proxy nor the dashboard takes the connection for dead. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(20);

  private final EventLog log;
  private final PositionFeed feed;
  private final Call call;

  PositionStream(EventLog log, PositionFeed feed, Call call) {
    this.log = log;
    this.feed = feed;
    this.call = call;
  }

  public Multi<OutboundSseEvent> of(String cohort, Sse sse) {
    Head head = log.head(cohort);
    BooleanSupplier allowed = call.stillAllowed();
    AtomicLong told = new AtomicLong();
    Supplier<String> data = () -> Json.object().put("position", told.get()).toString();
    return Multi.createFrom()
        .<OutboundSseEvent>emitter(
            emitter -> {
              LongConsumer moved =
                  position -> {
                    told.set(position);
                    emitter.emit(sse.newEvent(data.get()));
                  };
              PositionFeed.Listener listener = feed.listen(head, allowed, moved, emitter::complete);
              Cancellable heartbeat =
                  Multi.createFrom()
                      .ticks()
                      .startingAfter(HEARTBEAT)
                      .every(HEARTBEAT)
                      .subscribe()
                      .with(tick -> emitter.emit(sse.newEvent("open-still", data.get())));
              emitter.onTermination(
                  () -> {
                    listener.close();
                    heartbeat.cancel();
                  });
            },
            BackPressureStrategy.LATEST);
  }
}

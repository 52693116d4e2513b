package org.riskset.web.shared;

import static java.util.Objects.requireNonNull;

import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.subscription.BackPressureStrategy;
import io.smallrye.mutiny.subscription.Cancellable;
import jakarta.inject.Singleton;
import jakarta.ws.rs.sse.OutboundSseEvent;
import jakarta.ws.rs.sse.Sse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.riskset.access.http.CurrentCaller;
import org.riskset.live.PositionFeed;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.result.Results;

/** Server-sent events that announce a cohort's new log position, for dashboards and the API. */
@Singleton
public final class PositionStream {
  /** Short enough that neither a proxy nor the dashboard treats the connection as dead. */
  private static final Duration HEARTBEAT = Duration.ofSeconds(20);

  private record Position(long position) {}

  private record Positions(Map<String, Long> positions) {}

  private final EventLog log;
  private final PositionFeed feed;
  private final CurrentCaller current;

  private final LogReader reader;

  PositionStream(EventLog log, LogReader reader, PositionFeed feed, CurrentCaller current) {
    this.reader = reader;
    this.log = log;
    this.feed = feed;
    this.current = current;
  }

  public Multi<OutboundSseEvent> of(String cohort, Sse sse) {
    Head head = log.head(cohort);
    return of(
        List.of(head), sse, positions -> new Position(requireNonNull(positions.get(head.id()))));
  }

  /**
   * Streams several cohorts. Each event has the positions of those that exist and that the caller
   * may see.
   */
  public Multi<OutboundSseEvent> ofAll(List<String> cohorts, Sse sse) {
    List<Head> heads =
        reader.positions().keySet().stream()
            .filter(cohorts::contains)
            .filter(current.caller().grant()::covers)
            .map(log::head)
            .toList();
    return of(heads, sse, Positions::new);
  }

  private Multi<OutboundSseEvent> of(
      List<Head> heads, Sse sse, Function<Map<String, Long>, Record> describe) {
    BooleanSupplier allowed = current.stillAllowed();
    Map<String, Long> told = new ConcurrentHashMap<>();
    heads.forEach(head -> told.put(head.id(), head.position()));
    Supplier<String> data = () -> Results.tree(describe.apply(told)).toString();
    return Multi.createFrom()
        .<OutboundSseEvent>emitter(
            emitter -> {
              List<PositionFeed.Listener> listeners = new ArrayList<>();
              for (Head head : heads) {
                LongConsumer moved =
                    position -> {
                      told.put(head.id(), position);
                      emitter.emit(sse.newEvent(data.get()));
                    };
                listeners.add(feed.listen(head, allowed, moved, emitter::complete));
              }
              Cancellable heartbeat =
                  Multi.createFrom()
                      .ticks()
                      .startingAfter(HEARTBEAT)
                      .every(HEARTBEAT)
                      .subscribe()
                      .with(tick -> emitter.emit(sse.newEvent("open-still", data.get())));
              emitter.onTermination(
                  () -> {
                    listeners.forEach(PositionFeed.Listener::close);
                    heartbeat.cancel();
                  });
            },
            BackPressureStrategy.LATEST);
  }
}

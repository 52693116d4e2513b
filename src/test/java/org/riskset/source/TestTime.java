package org.riskset.source;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.riskset.outside.Settings;
import org.riskset.outside.Timekeeper;

/** A clock that moves only by pauses, which take no real time. */
final class TestTime implements Timekeeper {
  /** What happens elsewhere during a pause. */
  interface Meanwhile {
    void happen() throws IOException;
  }

  final List<Duration> pauses = new CopyOnWriteArrayList<>();
  Meanwhile meanwhile = () -> {};
  private volatile Instant now = Instant.parse("2025-03-01T02:00:00Z");

  @Override
  public Instant now() {
    return now;
  }

  @Override
  public synchronized void pause(Duration length) {
    pauses.add(length);
    now = now.plus(length);
    try {
      meanwhile.happen();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    Timekeeper.stopIfInterrupted();
  }

  List<Long> seconds() {
    return pauses.stream().map(Duration::toSeconds).toList();
  }

  /** Reads environment variables, and then some names and values, as settings of the source lab. */
  Sources declare(Map<String, String> variables, String... more) {
    Map<String, String> properties = new HashMap<>();
    variables.forEach(
        (variable, value) ->
            properties.put(
                "riskset.source.lab."
                    + variable
                        .replace("RISKSET_SOURCE_LAB_", "")
                        .toLowerCase(Locale.ROOT)
                        .replace('_', '-'),
                value));
    for (int i = 0; i < more.length; i += 2) {
      properties.put("riskset.source.lab." + more[i], more[i + 1]);
    }
    return new Sources(Settings.of(properties), this);
  }
}

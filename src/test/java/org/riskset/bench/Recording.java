package org.riskset.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import org.riskset.app.TestDatabase;

/**
 * Eight clients who post single events, alone and under open dashboards, against {@code pgbench}.
 */
final class Recording {
  private static final int CLIENTS = 8;
  private static final int DASHBOARDS = 50;
  private static final int SECONDS = 10;

  private final Stage stage;
  private final Loaded cohort;
  private final AtomicInteger patients = new AtomicInteger();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task);
            thread.setDaemon(true);
            return thread;
          });

  Recording(Stage stage, Loaded cohort) {
    this.stage = stage;
    this.cohort = cohort;
  }

  void measure() throws Exception {
    double inserts = Figures.median(pgbench(), pgbench(), pgbench());
    var unused = rate(6 * SECONDS); // the compiler is busy for most of a minute
    double alone = Figures.median(rate(SECONDS), rate(SECONDS), rate(SECONDS));
    Figures.row(
        "Eight clients, against `pgbench`",
        perSecond(alone),
        perSecond(inserts),
        alone / inserts,
        "≥",
        0.25);
    String cookie = stage.signIn(cohort.client, "viewer");
    List<Wire> streams = new ArrayList<>();
    List<Future<?>> dashboards = new ArrayList<>();
    AtomicInteger refreshes = new AtomicInteger();
    while (streams.size() < DASHBOARDS) {
      Wire stream = stage.wire(cookie);
      streams.add(stream);
      dashboards.add(
          threads.submit(
              () ->
                  OpenDashboards.watch(
                      stage, cohort, stream, cookie, drawn -> refreshes.incrementAndGet())));
    }
    unused = rate(3 * SECONDS);
    refreshes.set(0);
    double watched = rate(SECONDS);
    double period = (double) SECONDS * DASHBOARDS / refreshes.get();
    for (Future<?> dashboard : dashboards) {
      if (dashboard.isDone()) {
        dashboard.get();
      }
    }
    for (Wire stream : streams) {
      stream.close();
    }
    Figures.row(
        "The same under 50 dashboards, each redrawn every "
            + Figures.time(period)
            + ", against none",
        perSecond(watched),
        perSecond(alone),
        watched / alone,
        "≥",
        0.5);
  }

  private static String perSecond(double rate) {
    return Figures.figure(rate) + "/s";
  }

  private double pgbench() throws Exception {
    try (Connection database = TestDatabase.connect(stage.database());
        Statement statement = database.createStatement()) {
      statement.execute(
          "create table if not exists inserted (id bigserial primary key, payload json not null)");
    }
    Path script =
        Files.writeString(
            stage.folder.resolve("insert.sql"),
            "insert into inserted (payload) values ('{\"at\": \"2020-12-01\"}');");
    String report =
        Stage.run(
            stage.database(),
            "pgbench",
            "-n",
            "-c" + CLIENTS,
            "-j2",
            "-T" + SECONDS,
            "-f" + script);
    return Double.parseDouble(report.replaceAll("(?s).*tps = ([\\d.]+).*", "$1"));
  }

  /**
   * Acknowledged events a second. Each client enrols a patient, records their recovery, and goes on
   * to the next.
   */
  private double rate(int seconds) throws Exception {
    List<Wire> wires = new ArrayList<>();
    while (wires.size() < CLIENTS) {
      wires.add(stage.wire(cohort.client, "recorder"));
    }
    long before = cohort.client.position();
    long began = System.nanoTime();
    List<Future<Integer>> clients =
        wires.stream()
            .map(wire -> threads.submit(() -> post(wire, began + seconds * 1_000_000_000L)))
            .toList();
    int events = 0;
    for (Future<Integer> client : clients) {
      events += client.get();
    }
    double rate = 1e9 * events / (double) (System.nanoTime() - began);
    assertThat(cohort.client.position()).isEqualTo(before + events);
    return rate;
  }

  private int post(Wire wire, long until) throws IOException {
    String path = cohort.path("events");
    int events = 0;
    try (wire) {
      for (; System.nanoTime() < until; events += 2) {
        String who = "{\"patient\": \"R" + patients.incrementAndGet();
        wire.post(
            path,
            who
                + "\", \"type\": \"entry\", \"at\": \"2020-12-01\", \"covariates\": {\"sex\": \"F\", \"age\": 40, \"region\": \"Norte\"}}");
        wire.post(
            path,
            who + "\", \"type\": \"outcome\", \"at\": \"2020-12-15\", \"outcome\": \"recovery\"}");
      }
    }
    return events;
  }
}

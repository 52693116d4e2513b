package org.riskset.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import org.riskset.Squares;

/**
 * The national cohort's dashboard: how soon it is whole, and how soon 50 open ones follow an event.
 */
final class OpenDashboards {
  private static final int BROWSERS = 50;
  private static final int REPEATS = 21;
  private static final double AIM_SECONDS = 1;
  private static final Pattern REFRESH = Pattern.compile("hx-get=\"([^\"]+)\"");
  private static final Pattern STAMP = Pattern.compile("As of position (\\d+)");
  private static final List<String> REGIONS =
      List.of("Norte", "Centro", "LVT", "Alentejo", "Algarve", "Madeira", "Acores");

  private final Stage stage;
  private final Loaded cohort;
  private final String path;
  private int patients;

  OpenDashboards(Stage stage, Loaded cohort) {
    this.stage = stage;
    this.cohort = cohort;
    path = "/cohorts/" + cohort.client.id();
  }

  void measure() throws Exception {
    cohort
        .client
        .put("maps/region?property=name", Squares.of(REGIONS.toArray(String[]::new)))
        .json(200);
    List<String> cookies =
        List.of(stage.signIn(cohort.client, "viewer"), stage.signIn(cohort.client, "analyst"));
    Figures.heading("Riskset", "Limit", "Share");
    try (Wire viewer = stage.wire(cookies.get(0));
        Wire analyst = stage.wire(cookies.get(1))) {
      report(
          "The first after the server starts, once",
          Figures.seconds(1, once -> whole(analyst, "")));
      report(
          "A viewer's dashboard, after a new event",
          Figures.seconds(REPEATS, repeat -> enrol(), repeat -> whole(viewer, "")));
      report(
          "An analyst's, with data quality",
          Figures.seconds(REPEATS, repeat -> enrol(), repeat -> whole(analyst, "")));
      // Each of these conditions is new, and selects everyone.
      report(
          "The same with no maintained state",
          Figures.seconds(
              REPEATS, repeat -> whole(analyst, "?where=sex%3DF" + ",M".repeat(1 + repeat))));
      report(
          "The same under a filter never used before",
          Figures.seconds(
              REGIONS.size(), repeat -> whole(analyst, "?where=region%3D" + REGIONS.get(repeat))));
    }
    follow(cookies);
  }

  private static void report(String work, double seconds) {
    Figures.within(work, seconds, AIM_SECONDS, 1);
  }

  /** No default panel is drawn later, so the page's one response is the whole dashboard. */
  private void whole(Wire wire, String query) throws IOException {
    assertThat(new String(wire.get(path + query), UTF_8))
        .contains(
            "key-figure",
            "data-part=\"area\"",
            "Cumulative incidence of each outcome",
            "As of position")
        .doesNotContain("class=\"later\"");
  }

  @CanIgnoreReturnValue
  private long enrol() {
    return cohort.client.append(
        "{'type': 'entry', 'patient': 'B%d', 'at': '2020-12-01', 'covariates': {'sex': 'F', 'age': 40, 'region': 'Norte'}}"
            .formatted(++patients));
  }

  /** From sending an event until the last of the browsers, half of them viewers, has it drawn. */
  private void follow(List<String> cookies) throws Exception {
    BlockingQueue<Long> drawn = new LinkedBlockingQueue<>();
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Wire> streams = new ArrayList<>();
    try {
      while (streams.size() < BROWSERS) {
        String cookie = cookies.get(streams.size() % cookies.size());
        Wire stream = stage.wire(cookie);
        streams.add(stream);
        var unused = threads.submit(() -> watch(stage, cohort, stream, cookie, drawn::add));
      }
      awaitAll(drawn, cohort.client.position());
      // The pause outlasts the streams' least time between two messages.
      report(
          "A new event, in the last of 50 open dashboards",
          Figures.seconds(
              REPEATS, repeat -> Thread.sleep(800), repeat -> awaitAll(drawn, enrol())));
    } finally {
      for (Wire stream : streams) {
        stream.close();
      }
      threads.shutdownNow();
    }
  }

  private static void awaitAll(BlockingQueue<Long> drawn, long position)
      throws InterruptedException {
    for (int browser = 0; browser < BROWSERS; browser++) {
      assertThat(drawn.poll(1, TimeUnit.MINUTES)).isEqualTo(position);
    }
  }

  /**
   * Does as the page does: asks for its panels whenever the stream gives a new position, and
   * reports the position that they show. Closing the stream ends it.
   */
  static Void watch(Stage stage, Loaded cohort, Wire stream, String cookie, LongConsumer drawn)
      throws IOException {
    String page = "/cohorts/" + cohort.client.id();
    try (Wire wire = stage.wire(cookie + "\r\nRiskset-Automatic: true")) {
      String refresh = first(REFRESH, wire.get(page));
      stream.send("GET " + page + "/stream", "");
      for (String heard = "", shown = ""; ; ) {
        String line = stream.line();
        heard = line.startsWith("data:") ? line.replaceAll("\\D", "") : heard;
        if (!heard.equals(shown) && !stream.hasMore()) {
          drawn.accept(Long.parseLong(first(STAMP, wire.get(refresh + "?position=" + heard))));
          shown = heard;
        }
      }
    }
  }

  private static String first(Pattern pattern, byte[] page) {
    return pattern
        .matcher(new String(page, StandardCharsets.ISO_8859_1))
        .results()
        .findFirst()
        .orElseThrow()
        .group(1);
  }
}

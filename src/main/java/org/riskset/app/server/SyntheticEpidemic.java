package org.riskset.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.BiConsumer;

/**
 * A made-up epidemic of two waves that runs up to today, so that the demo's dashboard has something
 * to show.
 */
final class SyntheticEpidemic {
  private static final int DAYS = 210;
  private static final List<String> REGIONS = List.of("North", "Centre", "South");

  private final Random random = new Random(2020);
  private final StringBuilder file =
      new StringBuilder("id,confirmed,seen,ended,outcome,age,sex,region,care,test\n");
  private final LocalDate today;
  private int patients;

  private SyntheticEpidemic(LocalDate today) {
    this.today = today;
  }

  /** Generates the epidemic as CSV, in the visits layout. */
  static byte[] csv(LocalDate today) {
    SyntheticEpidemic epidemic = new SyntheticEpidemic(today);
    for (int day = 0; day <= DAYS; day++) {
      for (int region = 0; region < REGIONS.size(); region++) {
        double waves =
            6 * Math.exp(-Math.pow((day - 45 - 8.0 * region) / 18, 2))
                + 17 * Math.exp(-Math.pow((day - 165 - 12.0 * region) / 28, 2));
        long cases =
            Math.round(
                (0.7 + waves) * (1.2 - 0.3 * region) * (0.7 + 0.6 * epidemic.random.nextDouble()));
        for (long i = 0; i < cases; i++) {
          epidemic.add(today.minusDays(DAYS - day), REGIONS.get(region));
        }
      }
    }
    return epidemic.file.toString().getBytes(UTF_8);
  }

  private void add(LocalDate confirmed, String region) {
    int age = 5 + random.nextInt(45) + random.nextInt(45);
    boolean male = random.nextBoolean();
    boolean admitted = random.nextDouble() < Math.exp((age - 95) / 24.0) * (male ? 1 : 0.75);
    boolean intensive = admitted && random.nextDouble() < 0.3;
    boolean dies = admitted && random.nextDouble() < (intensive ? 0.5 : 0.15) * age / 65;
    int length = 8 + random.nextInt(admitted ? 24 : 8);
    boolean over = !confirmed.plusDays(length).isAfter(today);
    LocalDate last = over ? confirmed.plusDays(length) : today.minusDays(random.nextInt(9));
    String id = String.format(Locale.ROOT, "S%04d", ++patients);
    String ending =
        (last.isBefore(confirmed) ? confirmed : last)
            + ","
            + (over ? dies ? "death" : "recovery" : "active");
    BiConsumer<Integer, String> visit =
        (day, values) -> {
          if (day == 0 || confirmed.plusDays(day).isBefore(last)) {
            file.append(
                    String.join(
                        ",",
                        id,
                        confirmed.toString(),
                        confirmed.plusDays(day).toString(),
                        ending,
                        values))
                .append('\n');
          }
        };
    visit.accept(
        0,
        (random.nextInt(150) == 0 ? "" : age)
            + ","
            + (male ? "M," : "F,")
            + region
            + ",home,positive");
    visit.accept(3, ",,," + (admitted ? "ward," : ","));
    visit.accept(
        7,
        ",,,"
            + (intensive ? "intensive," : ",")
            + (random.nextDouble() < 0.4 ? "positive" : "negative"));
  }
}

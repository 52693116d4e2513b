package org.riskset.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.Client;
import org.riskset.ward.Clinic;

/** Searching and today's list among as many patients as the national cohort has, all with names. */
final class StaffLists {
  private static final double AIM_SECONDS = 0.1;
  private static final int BATCH = 5000;
  private static final int REPEATS = 41;
  private static final List<String> SYLLABLES =
      List.of("ba ça de fi go lu ma né po ra si tão vi xa ze lho nha qui mo ri".split(" ", -1));
  private static final String DEFINITION =
      """
      {'identifiers': [{'name': 'fullName', 'kind': 'name'}, {'name': 'number', 'kind': 'text', 'unique': true}, {'name': 'phone', 'kind': 'phone'}],
       'covariates': [{'name': 'weight', 'type': 'number', 'usual': [35, 150]}],
       'outcomes': [{'name': 'death', 'terminal': true}],
       'forms': [{'name': 'review', 'fields': ['weight'], 'required': ['weight']}],
       'visits': [{'name': 'month1', 'day': 30, 'before': 3, 'after': 7, 'form': 'review'},
         {'name': 'yearly', 'day': 365, 'every': 365, 'before': 30, 'after': 30, 'form': 'review'}]}
      """;

  private final Stage stage;
  private final Client cohort;
  private final LocalDate today = LocalDate.now(ZoneOffset.UTC);

  StaffLists(Stage stage) {
    this.stage = stage;
    cohort = stage.admin().create(DEFINITION);
    for (int from = 0; from < Synthetic.NATIONAL.patients; from += BATCH) {
      cohort.append(
          IntStream.range(from, Math.min(from + BATCH, Synthetic.NATIONAL.patients))
              .boxed()
              .flatMap(this::events)
              .toArray(String[]::new));
    }
  }

  /** Four made-up words, so that many patients share each of them. */
  private static String name(int patient) {
    SplittableRandom random = new SplittableRandom(patient);
    return IntStream.range(0, 4)
        .mapToObj(
            word ->
                random
                    .ints(3, 0, SYLLABLES.size())
                    .mapToObj(SYLLABLES::get)
                    .collect(Collectors.joining()))
        .collect(Collectors.joining(" "));
  }

  /** Entries over three years. Half the patients came to their first visit, and none since. */
  private Stream<String> events(int patient) {
    LocalDate entry = today.minusDays(patient % 1095);
    String entered =
        "{'type': 'entry', 'patient': 'W%d', 'at': '%s', 'site': 'site%d', 'identifiers': {'fullName': '%s', 'number': '%011d', 'phone': '00 %09d'}}"
            .formatted(
                patient, entry, patient % 20, name(patient), 7919L * patient, 2713L * patient);
    return patient % 2 == 0 && entry.plusDays(30).isBefore(today)
        ? Stream.of(
            entered,
            "{'type': 'change', 'patient': 'W%d', 'at': '%s', 'covariates': {'weight': %d}}"
                .formatted(patient, entry.plusDays(30), 40 + patient % 113))
        : Stream.of(entered);
  }

  /** Before each request one patient changes, as on a working ward. */
  void measure() throws Exception {
    Client recorder = cohort.grant("recorder");
    Figures.Work change =
        repeat ->
            cohort.append(
                "{'type': 'contact', 'patient': 'W%d', 'at': '%s'}"
                    .formatted(8191 * repeat, today));
    IntFunction<String> misspelt =
        patient -> "k" + name(patient).substring(1).replaceFirst(" \\S+ \\S+", "");
    Figures.Work byName =
        repeat ->
            assertThat(Clinic.found(recorder, misspelt.apply(7 * repeat)))
                .contains("W" + 7 * repeat);
    cohort.read("schedule?limit=1");
    double firstSearch = Figures.seconds(1, byName);
    Figures.heading("Riskset", "Limit", "Share");
    Figures.within(
        "Search by two words of a name, one misspelt",
        Figures.seconds(REPEATS, change, byName),
        AIM_SECONDS,
        1);
    Figures.within(
        "Search by a national number",
        Figures.seconds(
            REPEATS,
            change,
            repeat ->
                assertThat(Clinic.found(recorder, "%011d".formatted(7919L * (repeat + 9000))))
                    .startsWith("W" + (repeat + 9000))),
        AIM_SECONDS,
        1);
    try (Wire wire = stage.wire(stage.signIn(cohort, "recorder"))) {
      Figures.Work list =
          repeat ->
              assertThat(
                      new String(
                          wire.get("/cohorts/" + cohort.id() + "/today"), StandardCharsets.UTF_8))
                  .contains("yearly");
      double firstList = Figures.seconds(1, list);
      Figures.within("Today's page", Figures.seconds(REPEATS, change, list), AIM_SECONDS, 1);
      System.out.printf(
          "%nThe first search took %s, and the day's first list %s.%n",
          Figures.time(firstSearch), Figures.time(firstList));
    }
  }
}

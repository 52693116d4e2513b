package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;
import org.riskset.analysis.Answer;
import org.riskset.cohort.Ward;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.History;
import org.riskset.db.Digest;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;

/**
 * Each count in an answer is a sum of unknowns. A small one can be had by subtraction exactly when
 * adding it to the shown ones leaves the rank of their matrix as it was.
 */
class SubtractionTest {
  private static final int DAYS = 42;

  /** The counts of one answer, as rows of coefficients. */
  private static final class Equations {
    final List<double[]> shown = new ArrayList<>();
    final Map<String, double[]> small = new TreeMap<>();
    final JsonNode whole;
    final JsonNode masked;

    Equations(Snapshot snapshot, String question) {
      Answer answer = Question.parse(question).answer(snapshot);
      whole = answer.fields();
      masked = AnswerMasker.withhold(answer, 5).fields();
    }

    void add(String pointer, double[] sum) {
      int count = whole.at(pointer).asInt();
      if (count > 0 && count < 5) {
        assertThat(masked.at(pointer).isNumber()).as(pointer).isFalse();
        small.put(pointer, sum);
      } else if (masked.at(pointer).isNumber()) {
        shown.add(sum);
      }
    }

    void check() {
      int rank = rank(shown);
      small.forEach(
          (pointer, sum) ->
              assertThat(rank(Stream.concat(shown.stream(), Stream.of(sum)).toList()))
                  .as("%s follows from %s", pointer, masked)
                  .isGreaterThan(rank));
    }

    private static int rank(List<double[]> rows) {
      return rows.isEmpty()
          ? 0
          : new SingularValueDecomposition(new Array2DRowRealMatrix(rows.toArray(double[][]::new)))
              .getRank();
    }
  }

  private static Snapshot snapshot(List<History> histories) {
    Head head = new Head(1, Ward.ACTIVE, 1, Digest.of(), histories.size(), Digest.of());
    return Snapshot.of(
        head,
        action ->
            IntStream.range(0, histories.size())
                .forEach(key -> action.accept(new Patient(key, "p" + key, histories.get(key)))));
  }

  /** The unknowns are each day's entries, and then each day's deaths. */
  private static double[] overDays(int from, int to, int entries, int deaths) {
    double[] sum = new double[2 * DAYS];
    for (int day = Math.max(0, from); day <= to; day++) {
      sum[day] = entries;
      sum[DAYS + day] = deaths;
    }
    return sum;
  }

  @Property(tries = 40, seed = "2020", shrinking = ShrinkingMode.OFF)
  void noSmallCountOfASeriesFollowsFromTheOthers(@ForAll long seed, @ForAll boolean daily) {
    Random random = new Random(seed);
    List<History> histories = new ArrayList<>();
    for (int n = 0, size = 20 + random.nextInt(daily ? 400 : 80); n < size; n++) {
      int entry =
          n == 0 ? 5 : 5 + random.nextInt(1 + random.nextInt(DAYS - 6)); // day 5 is a Monday
      histories.add(
          Ward.history(
              Ward.entry(entry, "A"), Ward.outcome(entry + 1 + random.nextInt(30), "death")));
    }
    int window = 7 * (1 + random.nextInt(2));
    Equations answer =
        new Equations(
            snapshot(histories),
            "surveillance?cutoff=2020-02-11&window=" + window + (daily ? "&period=day" : ""));
    int length = daily ? 1 : 7;
    for (String total : List.of("", "/groups/0")) {
      answer.add(total + "/patients", overDays(5, DAYS - 1, 1, 0));
      answer.add(total + "/events", overDays(5, DAYS - 1, 0, 1));
    }
    for (int index = 0; index < answer.whole.at("/groups/0/table").size(); index++) {
      String row = "/groups/0/table/" + index;
      int start = 5 + index * length;
      int end = Math.min(DAYS - 1, start + length - 1);
      answer.add(row + "/entries", overDays(start, end, 1, 0));
      answer.add(row + "/outcomes/death", overDays(start, end, 0, 1));
      answer.add(row + "/windowEntries", overDays(Math.max(5, end - window + 1), end, 1, 0));
      answer.add(row + "/windowEvents", overDays(Math.max(5, end - window + 1), end, 0, 1));
      answer.add(row + "/underFollowUp", overDays(5, end, 1, -1));
    }
    answer.check();
    assertThat(answer.shown).isNotEmpty();
  }

  /**
   * The unknowns are the patients on each drug who died, were discharged, or are still followed.
   */
  private static double[] ofCells(String drug, String outcome) {
    return Stream.of("A", "B")
        .flatMap(
            d ->
                Stream.of("death", "discharge", "")
                    .map(
                        o ->
                            (drug.isEmpty() || drug.equals(d))
                                && (outcome.isEmpty() || outcome.equals(o))))
        .mapToDouble(counted -> counted ? 1 : 0)
        .toArray();
  }

  @Property(tries = 200, seed = "2020", shrinking = ShrinkingMode.OFF)
  void noSmallCountOfASummaryOrOfRatesFollowsFromTheOthers(
      @ForAll long seed, @ForAll boolean grouped) {
    Random random = new Random(seed);
    List<History> histories = new ArrayList<>();
    for (String drug : List.of("A", "B")) {
      for (Fact end :
          List.of(Ward.outcome(5, "death"), Ward.outcome(6, "discharge"), Ward.contact(7))) {
        Fact entry =
            new Fact.Entry(
                Ward.day(0),
                null,
                null,
                null,
                Map.of("drug", new Value.Level(drug), "age", new Value.Amount(50)));
        histories.addAll(
            Collections.nCopies(
                random.nextInt(random.nextBoolean() ? 4 : 15) + (drug.equals("A") ? 1 : 0),
                Ward.history(entry, end)));
      }
    }
    String by = grouped ? "?by=drug" : "";
    Equations summary = new Equations(snapshot(histories), "summary" + by);
    Equations rates = new Equations(snapshot(histories), "rates" + by);
    for (Equations answer : List.of(summary, rates)) {
      answer.add("/patients", ofCells("", ""));
      answer.add("/events", ofCells("", "death"));
      for (String table :
          List.of("outcomes", "byGroup", "categories", "numbers", "flow", "groups")) {
        for (int index = 0; index < answer.whole.path(table).size(); index++) {
          addRow(answer, "/" + table + "/" + index);
        }
      }
      answer.check();
    }
  }

  private static void addRow(Equations answer, String pointer) {
    JsonNode row = answer.whole.at(pointer);
    String drug =
        row.path(row.has("level") ? "level" : "group").asText("").replaceFirst("^(?![AB]$).*", "");
    String outcome = row.path("outcome").asText("");
    if (!outcome.equals("relapse")) {
      answer.add(pointer + "/patients", ofCells(drug, outcome));
    }
    answer.add(pointer + "/of", ofCells(drug, ""));
    answer.add(pointer + "/events", ofCells(drug, "death"));
    answer.add(pointer + "/outcomes/death", ofCells(drug, "death"));
    answer.add(pointer + "/outcomes/discharge", ofCells(drug, "discharge"));
  }
}

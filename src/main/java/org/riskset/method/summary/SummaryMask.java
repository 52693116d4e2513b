package org.riskset.method.summary;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.method.curve.NamedCounts;
import org.riskset.result.SmallCounts;
import org.riskset.result.SmallCounts.Cell;

/** Withholds the small counts of a summary, and whatever would give them away. */
final class SummaryMask {
  /** The tables that count every group together. */
  private static final List<String> POOLED =
      List.of("outcomes", "categories", "numbers", "followUp", "flow");

  private final ObjectNode fields;
  private final JsonNode whole;
  private final SmallCounts counts;

  private SummaryMask(ObjectNode fields, JsonNode whole, SmallCounts counts) {
    this.fields = fields;
    this.whole = whole;
    this.counts = counts;
  }

  static void mask(ObjectNode fields, Answer answer, SmallCounts counts) {
    SummaryMask mask = new SummaryMask(fields, answer.fields(), counts);
    if (mask.hideSmallGroups()) {
      // Each of these adds up to a total, which less the other groups is the withheld one.
      Stream.concat(Stream.of("patients", "events"), POOLED.stream()).forEach(fields::putNull);
    } else {
      mask.outcomes();
      mask.categories();
      mask.numbers();
      mask.flow();
    }
    NamedCounts.by(fields.path("byGroup"), "outcome")
        .forEach(
            rows ->
                mask.partsOfOutcome(
                    rows.get(0).path("outcome").asText(),
                    rows.stream().map(SummaryMask::withOutcome).toList()));
  }

  private static Cell withOutcome(JsonNode row) {
    return Cell.of(row, "patients", "share", "time");
  }

  private boolean hideSmallGroups() {
    boolean any = false;
    for (JsonNode row : fields.path("byGroup")) {
      any |= counts.one(Cell.of(row, "of", "patients", "share", "time"));
    }
    return any;
  }

  private void outcomes() {
    if (counts.parts(
        fields.path("outcomes").valueStream().map(SummaryMask::withOutcome).toList())) {
      fields.putNull("events");
    }
  }

  /** The counts of one outcome, down the rows of some table. */
  private void partsOfOutcome(String outcome, List<Cell> cells) {
    rowOf(fields, outcome)
        .ifPresentOrElse(
            row -> counts.partsOf(withOutcome(row), cells), () -> cells.forEach(counts::one));
  }

  private static Optional<JsonNode> rowOf(JsonNode summary, String outcome) {
    return summary
        .path("outcomes")
        .valueStream()
        .filter(row -> row.path("outcome").asText().equals(outcome))
        .findFirst();
  }

  private void categories() {
    for (List<JsonNode> rows : NamedCounts.by(fields.path("categories"), "covariate")) {
      counts.parts(rows.stream().map(row -> Cell.of(row, "patients")).toList());
      rows.stream()
          .filter(row -> row.path("patients").isNull())
          .forEach(row -> SmallCounts.cellsOf(row.path("outcomes")).forEach(Cell::hide));
      for (JsonNode outcome : whole.path("outcomes")) {
        String name = outcome.path("outcome").asText();
        partsOfOutcome(
            name, rows.stream().map(row -> Cell.of(row.path("outcomes"), name)).toList());
      }
    }
  }

  /**
   * The count of those who have a value gives the count of those who lack it, or a hidden total.
   */
  private void numbers() {
    for (JsonNode row : fields.path("numbers")) {
      JsonNode total =
          row.hasNonNull("outcome")
              ? rowOf(fields, row.path("outcome").asText()).orElseThrow()
              : fields;
      if (!counts.one(Cell.of(row, "patients", "median", "lowerQuartile", "upperQuartile"))
          && (total.path("patients").isNull()
              || counts.isSmall(total.path("patients").asLong() - row.path("patients").asLong()))) {
        Cell.of(row, "patients").hide();
      }
    }
  }

  /**
   * Two stages differ by a count of the excluded, and the last from the total by the unfollowed.
   */
  private void flow() {
    long[] stages =
        whole
            .path("flow")
            .valueStream()
            .mapToLong(stage -> stage.path("patients").asLong())
            .toArray();
    boolean anySmall =
        counts.isSmall(whole.path("patients").asLong() - stages[stages.length - 1])
            || IntStream.range(1, stages.length)
                .anyMatch(
                    i -> counts.isSmall(stages[i - 1] - stages[i]) || counts.isSmall(stages[i]))
            || Stream.of("noFollowUp", "where", "missing", "inexact")
                .anyMatch(why -> counts.isSmall(whole.path("excluded").path(why).asLong()));
    if (anySmall) {
      fields.path("flow").forEach(stage -> Cell.of(stage, "patients").hide());
    }
  }
}

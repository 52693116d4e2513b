package org.riskset.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;
import org.riskset.json.Json;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.RecordReader;
import org.riskset.result.shape.RecordShape;
import org.riskset.stats.Estimate;

class MaskTest {
  record Row(
      @KeptWhenWithheld String name,
      Count cases,
      @From("cases") @JsonUnwrapped Estimate rate,
      double personTime,
      Map<String, Count> levels) {}

  record Result(@JsonUnwrapped Totals totals, List<Row> rows) {}

  private final JsonNode json =
      Json.parse(
          """
          {"rows": [{"name": "north", "cases": 3, "estimate": 0.5, "se": 0.1, "lower": 0.3,
            "upper": 0.7, "personTime": 6, "levels": {"a": 3, "b": 40, "c": 0, "d": 9}}]}
          """);
  private final RecordReader reader = RecordReader.locating();
  private final Result result = (Result) reader.read(RecordShape.type(Result.class), json);
  private final Row row = result.rows().get(0);
  private final Mask mask = new Mask(reader, result.totals(), new SmallCounts(5));

  @Test
  void aTotalDoesNotGiveAHiddenCountAway() {
    mask.counts().parts(List.copyOf(mask.cells(row, Row::levels).values()));
    Matching.check(json.at("/rows/0/levels"), "{'a': null, 'b': 40, 'c': 0, 'd': null}");
  }

  @Test
  void aSmallCountTakesWhatIsFromItAlong() {
    mask.countsIn(row).forEach(mask.counts()::one);
    Matching.check(
        json.at("/rows/0"),
        "{'cases': null, 'estimate': null, 'se': null, 'lower': null, 'upper': null, 'personTime': 6, 'levels': {'a': null, 'd': 9}}");
  }

  @Test
  void aWithheldRowKeepsOnlyItsNameAndCanStillBeRead() {
    mask.withhold(row.rate());
    Matching.check(
        json.at("/rows/0"),
        "{'name': 'north', 'cases': null, 'personTime': null, 'levels': null, 'withheld': true}");
    Result again = (Result) RecordReader.plain().read(RecordShape.type(Result.class), json);
    assertThat(again.rows())
        .containsExactly(
            new Row("north", new Count(Double.NaN), Estimate.NONE, Double.NaN, Map.of()));
  }

  @Test
  void aLambdaCannotStandForAComponent() {
    assertThatThrownBy(() -> mask.cell(row, own -> own.rate().estimate()))
        .hasMessageContaining("method reference");
  }
}

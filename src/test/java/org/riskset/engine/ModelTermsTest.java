package org.riskset.engine;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Matching;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.language.Language;
import org.riskset.live.Snapshot;
import org.riskset.render.chart.Charts;
import org.riskset.render.text.AnswerSummary;
import org.riskset.render.text.FormattedTable;
import org.riskset.result.Table;

/**
 * Splines, changing effects, clusters and frailties, as questions. R's figures are in RScriptTest.
 */
class ModelTermsTest {
  private static final Snapshot COHORT = cohort();

  private static Snapshot cohort() {
    RandomCohort cohort = new RandomCohort(Ward.ACTIVE, 3, true);
    cohort.disturb(2000);
    return cohort.replay();
  }

  private static Answer ask(String question) {
    return Question.parse(question).answer(COHORT);
  }

  private static List<List<String>> printed(Answer answer, String table) {
    Presentation in = new Presentation(answer, Language.EN);
    return FormattedTable.of(answer.result().printed(answer.table(table), in), in, 100).rows();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cox?terms=spline(age):drug                  | cannot also be in another term
          cox?terms=spline(age),age:drug              | cannot also be in another term
          cox?terms=spline(drug)                      | is a category, and has no spline
          cox?terms=age&knots=5                       | knots needs a term
          cox?terms=spline(age)&knots=8               | from 3 to 7
          cox?terms=spline(age)&knots=5,5,5           | from 3 to 7
          cox?terms=spline(age)&reference=age=old     | is a number
          cox?terms=age&reference=age=60              | nor a spline
          cox?terms=spline(age)&where=age=60          | its knots coincide
          cox?terms=age&varying=drug                  | not among the terms
          cox?terms=spline(age)&varying=spline(age)   | cannot change with time
          fine-gray?terms=age&breaks=5                | breaks needs a term in varying
          cox?terms=age&cluster=age                   | is a number
          cox?terms=age&cluster=patient               | robust=true
          cox?terms=age&cluster=site,drug             | Name one category
          cox?terms=age,old&cluster=old               | both a term and the clusters
          cox?terms=age&cluster=site&robust=true      | Leave out robust
          cox?terms=age&cluster=drug&where=drug=A     | in one cluster
          cox?terms=age&frailty=site&varying=age      | cannot be combined
          """)
  void whatIsNotDefinedIsRefused(String question, String reason) {
    assertThatThrownBy(() -> ask(question))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(reason));
  }

  @Test
  void aPlainModelHasNoneOfTheirFields() {
    Answer answer = ask("cox?terms=age");
    assertThat(answer.json().fieldNames())
        .toIterable()
        .doesNotContain("splines", "overTime", "clusters", "frailty");
    assertThat(answer.json().get("tests").has("constancy")).isFalse();
    assertThat(answer.tables()).extracting(Table::name).containsExactly("coefficients");
  }

  /** With relapse among the terms a patient has several rows, and still counts once. */
  @Test
  void knotsAreQuantilesOfPatientsAndNotOfRows() {
    JsonNode age = ask("baseline-table?variables=age").json().at("/groups/0/variables/0");
    JsonNode spline = ask("cox?terms=spline(age),relapse&knots=3").json().at("/splines/0");
    assertThat(spline.get("reference")).isEqualTo(age.get("median"));
    assertThat(spline.get("knots"))
        .isEqualTo(ask("cox?terms=spline(age)&knots=3").json().at("/splines/0/knots"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cox?terms=",
        "fine-gray?terms=",
        "parametric?terms=",
        "cox/comparison?terms=",
        "cure?model=exponential&latency="
      })
  void aSplinesColumnsAreNeverShownAsRatios(String model) {
    Answer answer = ask(model + "spline(age),firstDrug&reference=age=58");
    assertThat(String.join(" ", AnswerSummary.reading(answer, Language.EN)))
        .contains("Age, against 58: ")
        .doesNotContain("column", "Age, per");
    assertThat(printed(answer, "coefficients"))
        .filteredOn(row -> row.toString().contains("Age"))
        .singleElement()
        .satisfies(row -> assertThat(row).contains("Age (spline)", "A curve"));
    assertThat(Charts.draw(answer, Language.EN))
        .contains("against 58", "First drug: B")
        .doesNotContain("column");
    assertThat(Headlines.of(answer, answer, Language.EN).keySet())
        .noneMatch(key -> key.contains("spline(age)1"));
  }

  @Test
  void periodsAreNamedByTheirTimes() {
    assertThat(printed(ask("cox?terms=firstDrug&varying=firstDrug&breaks=10,30"), "coefficients"))
        .extracting(row -> row.get(0))
        .containsExactly(
            "First drug: A",
            "First drug: B, up to 10 days",
            "First drug: B, after 10 days and up to 30 days",
            "First drug: B, after 30 days");
  }

  @Test
  void aRatioAlongTheLogarithmIsReadAtItsTimes() {
    Answer answer = ask("cox?terms=firstDrug&varying=firstDrug");
    assertThat(AnswerSummary.caption(answer, Language.EN))
        .containsPattern("B against A: hazard ratio .* at \\d+ days, .* at \\d+ days");
    JsonNode json = answer.json();
    for (JsonNode row : json.at("/overTime/0/table")) {
      double expected =
          json.at("/coefficients/0/ratio").asDouble()
              * Math.pow(
                  row.get("time").asDouble(), json.at("/coefficients/1/estimate").asDouble());
      assertThat(row.get("ratio").asDouble()).isCloseTo(expected, within(1e-9));
    }
  }

  @Test
  void fewClustersAreWarnedOfAndLeaveNoWaldTestOfMoreCoefficients() {
    JsonNode json = ask("fine-gray?terms=age,old&cluster=firstDrug").json();
    assertThat(json.get("clusters").asInt()).isEqualTo(2);
    assertThat(json.get("warnings").toString()).contains("fewer than 30 clusters");
    assertThat(json.at("/tests/wald").isNull()).isTrue();
  }

  @Test
  void aViewerSeesNoCurveOfASmallLevel() {
    Answer whole = ask("cox?terms=firstDrug,age&varying=firstDrug,age&breaks=20");
    int minimum = requireNonNull(whole.bases().get("firstDrug=B")).intValue() + 1;
    Answer masked = AnswerMasker.withhold(whole, minimum);
    Matching.check(
        masked.json(),
        "{'overTime': [{'term': 'firstDrug=B', 'table': null, 'withheld': true}, {'term': 'age'}]}");
    assertThat(masked.json().at("/coefficients/1/ratio").isNull()).isTrue();
    assertThat(Charts.draw(masked, Language.EN)).contains("Age").doesNotContain("B against A");
  }
}

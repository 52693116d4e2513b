package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.language.Language;
import org.riskset.live.Snapshot;
import org.riskset.method.contrast.Contrast;
import org.riskset.render.chart.Charts;
import org.riskset.render.text.AnswerSummary;
import org.riskset.render.text.FormattedTable;
import org.riskset.report.definition.Section;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.MethodsText;
import org.riskset.result.Warning;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Simulation;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.KaplanMeier;

/** {@code contrast}, {@code adjust} and {@code mean-count}, on cohorts that fit on paper. */
class ComparisonsTest {
  /**
   * Drug A has 6 young of whom 1 dies, and 2 old of whom 1 dies. B has 2 young of whom none dies,
   * and 6 old of whom 3 die. All deaths are on day 5, and the others are last seen on day 20.
   */
  private static final Snapshot CONFOUNDED = confounded(6);

  private static Snapshot confounded(int youngOnA) {
    List<Fact[]> patients = new ArrayList<>();
    add(patients, "A", 50, youngOnA, 1);
    add(patients, "A", 70, 2, 1);
    add(patients, "B", 50, 2, 0);
    add(patients, "B", 70, 6, 3);
    return ReshapedRowsTest.cohort(Ward.ACTIVE, patients);
  }

  private static void add(List<Fact[]> patients, String drug, double age, int size, int deaths) {
    for (int i = 0; i < size; i++) {
      patients.add(
          new Fact[] {entry(drug, age), i < deaths ? Ward.outcome(5, "death") : Ward.contact(20)});
    }
  }

  private static Fact entry(String drug, double age) {
    return new Fact.Entry(
        Ward.day(0),
        null,
        null,
        null,
        Map.of("drug", new Value.Level(drug), "age", new Value.Amount(age)));
  }

  private static Answer ask(String question, Snapshot cohort) {
    return Question.parse(question).answer(cohort);
  }

  private static void has(JsonNode json, String pointer, double expected) {
    assertThat(json.at(pointer).asDouble(Double.NaN)).as(pointer).isCloseTo(expected, within(1e-9));
  }

  /** Survival is 6/8 and 5/8, with binomial errors. The means to day 15 are 5 + 10·S. */
  @Test
  void aContrastIsWaldsOnTheErrorsShown() {
    JsonNode json =
        ask("kaplan-meier?by=drug&times=10&horizon=15&contrast=true", CONFOUNDED).json();
    double se = Math.sqrt(0.75 * 0.25 / 8 + 0.625 * 0.375 / 8);
    double logSe = Math.sqrt(0.25 / 6 + 0.375 / 5);
    has(json, "/groups/1/table/0/difference/estimate", -0.125);
    has(json, "/groups/1/table/0/difference/upper", -0.125 + 1.959963984540054 * se);
    has(json, "/groups/1/table/0/ratio/lower", 5.0 / 6 * Math.exp(-1.959963984540054 * logSe));
    has(json, "/groups/1/restrictedMean/difference/se", 10 * se);
    has(json, "/groups/1/restrictedMean/ratio/estimate", 11.25 / 12.5);
    assertThat(json.at("/groups/0").findValues("difference")).isEmpty();
  }

  @Test
  void beforeAnyEventAContrastClaimsNoCertainty() {
    JsonNode row =
        ask("cumulative-incidence?by=drug&times=1&contrast=true", CONFOUNDED)
            .json()
            .at("/groups/1/table/0");
    assertThat(row.get("difference"))
        .hasToString("{\"estimate\":0,\"se\":0,\"lower\":null,\"upper\":null,\"p\":null}");
    assertThat(row.get("ratio")).allMatch(JsonNode::isNull);
  }

  @Test
  void otherAnswersDoNotChange() {
    assertThat(ask("kaplan-meier?by=drug&times=10&horizon=15", CONFOUNDED).json().toString())
        .doesNotContain("contrast", "adjust", "difference", "ratio", "weights");
  }

  /** Half of everyone is old, so each risk is the mean of the two ages'. Weights are 4/3 and 4. */
  @ParameterizedTest
  @ValueSource(strings = {"cumulative-incidence", "mean-count"})
  void weightsByACategoryStandardiseDirectly(String analysis) {
    JsonNode json = ask(analysis + "?by=drug&times=10&adjust=old", CONFOUNDED).json();
    has(json, "/groups/0/table/0/estimate", (1.0 / 6 + 0.5) / 2);
    has(json, "/groups/1/table/0/estimate", 0.25);
    // In B, 6 of weight 4/3 are 1/4 or 3/4 from the mean, and 2 of weight 4 are 1/4 from it.
    has(json, "/groups/1/table/0/se", Math.sqrt(16.0 / 9 * (3 + 27) / 16 + 2) / 16);
    has(json, "/groups/1/table/0/events", 3);
    has(json, "/groups/0/weights/max", 4);
    has(json, "/groups/0/weights/effective", 6);
  }

  @Test
  void aLaterChangeOfATermIsNeitherACensoringNorAWeight() {
    List<Fact[]> patients = new ArrayList<>();
    add(patients, "A", 50, 2, 1);
    add(patients, "B", 50, 1, 1);
    Fact older = new Fact.Change(Ward.day(2), Map.of("age", new Value.Amount(70)));
    patients.add(new Fact[] {entry("B", 50), older, Ward.contact(20)});
    Answer answer =
        ask("kaplan-meier?by=firstDrug&adjust=age", ReshapedRowsTest.cohort(Ward.ACTIVE, patients));
    assertThat(answer.json().at("/groups/1/table").findValuesAsText("time"))
        .containsExactly("5", "20");
    has(answer.json(), "/groups/1/weights/max", 2);
    assertThat(answer.warnings())
        .extracting(Warning::code)
        .containsExactly(Warning.Code.TERM_DROPPED);
  }

  @Test
  void whateverIsShownSaysThatItIsAdjusted() {
    Answer answer = ask("kaplan-meier?by=drug&times=10&adjust=old&contrast=true", CONFOUNDED);
    String note = "Adjusted by weighting for Old. Counts are not weighted.";
    assertThat(AnswerSummary.reading(answer, Language.EN))
        .contains(note)
        .anyMatch(
            line ->
                line.startsWith(
                    "Survival (adjusted) at 10 days, B against A: a difference of +8 percentage points"));
    assertThat(AnswerSummary.caption(answer, Language.EN)).contains(note);
    assertThat(Charts.draw(answer, Language.EN)).contains(note);
    Presentation in = new Presentation(answer, Language.EN);
    assertThat(answer.tables())
        .allSatisfy(
            table ->
                assertThat(FormattedTable.of(table, in, 9).namingEvent(in).title())
                    .endsWith("Adjusted for Old"));
  }

  @Test
  void thePrintedTableHasEachGroupsContrastAtEachTime() {
    Answer answer = ask("kaplan-meier?by=drug&times=1,10&contrast=true", CONFOUNDED);
    Presentation in = new Presentation(answer, Language.EN);
    FormattedTable table =
        FormattedTable.of(answer.result().printed(answer.table(null), in), in, 9);
    assertThat(table.title()).isEqualTo("Survival");
    assertThat(table.rows().get(2))
        .startsWith("A", "10", "6")
        .endsWith("Reference", "", "Reference");
    assertThat(table.rows().get(3)).endsWith("0.586", "0.83 (0.43 to 1.63)");
  }

  @Test
  void aReportSaysThatATestBesideAnAdjustedCurveIsNotAdjusted() {
    List<Edition.Part> parts =
        Stream.of("kaplan-meier?by=drug&adjust=old", "log-rank?by=drug")
            .map(
                text ->
                    new Edition.Part(
                        new Section("", text, List.of(), ""), ask(text, CONFOUNDED), null))
            .toList();
    assertThat(MethodsText.of(Ward.ACTIVE, parts, Language.EN, "1"))
        .contains("weighted for Old (section 1).", "not weighted (section 2).");
  }

  @Test
  void groupsThatHardlyOverlapAreWarnedOf() {
    assertThat(ask("kaplan-meier?by=drug&adjust=old", CONFOUNDED).warnings()).isEmpty();
    assertThat(
            ask("kaplan-meier?by=drug&adjust=old", confounded(0))
                .warnsOf(Warning.Code.INFINITE_COEFFICIENT))
        .isTrue();
    assertThat(ask("kaplan-meier?by=drug&adjust=old", confounded(60)).warnings())
        .isNotEmpty()
        .allMatch(warning -> warning.message().toString().contains("extreme weights"));
  }

  @Test
  void aViewerLearnsNothingOfAWithheldFirstGroup() {
    String question = "kaplan-meier?by=drug&times=10&horizon=15&adjust=old&contrast=true";
    Answer masked = AnswerMasker.withhold(ask(question, confounded(2)), 5);
    JsonNode shown = masked.json().at("/groups/1");
    assertThat(shown.at("/table/0/estimate").isNumber()).isTrue();
    for (String part : List.of("difference", "ratio", "weights")) {
      assertThat(shown.findValues(part))
          .isNotEmpty()
          .allSatisfy(found -> assertThat(found).allMatch(JsonNode::isNull));
    }
    assertThat(AnswerSummary.reading(masked, Language.EN))
        .contains("The first group is withheld, and so are the comparisons with it.");
    JsonNode large = AnswerMasker.withhold(ask(question, CONFOUNDED), 5).json().at("/groups/1");
    assertThat(large.at("/weights/max").isNull()).isTrue();
    has(large, "/table/0/difference/estimate", 0.75 - 2.0 / 3);
  }

  private static final Snapshot RELAPSING =
      ReshapedRowsTest.cohort(
          Ward.ACTIVE,
          List.of(
              new Fact[] {
                entry("A", 50),
                Ward.outcome(1, "relapse"),
                Ward.change(2, "B"),
                Ward.outcome(3, "relapse"),
                Ward.contact(4)
              },
              new Fact[] {
                entry("A", 50),
                Ward.change(1, "B"),
                Ward.outcome(2, "relapse"),
                Ward.outcome(2, "death")
              },
              new Fact[] {entry("B", 60), Ward.outcome(1, "discharge")},
              new Fact[] {entry("B", 70), Ward.contact(2)}));

  /** The four patients of MeanCountTest. */
  @Test
  void aMeanCountKeepsAnEventThatCameWithADeath() {
    JsonNode json = ask("mean-count?event=relapse&times=2,3", RELAPSING).json();
    has(json, "/groups/0/events", 3);
    has(json, "/groups/0/table/0/events", 2);
    has(json, "/groups/0/table/0/competing", 2);
    has(json, "/groups/0/table/0/censored", 1);
    has(json, "/groups/0/table/1/estimate", 1);
    assertThat(json.at("/parameters/recurrent").asBoolean()).isTrue();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kaplan-meier?contrast=true&times=1                                | Name a category in by
          kaplan-meier?adjust=age                                           | Name a category in by
          kaplan-meier?by=firstDrug&contrast=true                           | Give times
          kaplan-meier?by=drug&contrast=true&times=1                        | landmark
          mean-count?by=drug&adjust=age                                     | landmark
          cumulative-incidence?by=firstDrug&strata=old&adjust=age           | no strata
          kaplan-meier?by=old&adjust=old                                    | makes the groups
          kaplan-meier?by=old&adjust=                                       | at least one term
          kaplan-meier?by=old&adjust=age&transition=entry,death&scale=state | one clock
          mean-count?event=relapse&recurrent=false                          | every event
          mean-count?competing=relapse                                      | only a terminal outcome
          mean-count?transition=entry,death&scale=state                     | chooses its own outcomes
          """)
  void whatIsNotDefinedIsRefused(String question, String remedy) {
    assertThatThrownBy(() -> ask(question, RELAPSING))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(remedy));
  }

  /** Age raises the hazard and the chance of drug B, which itself halves the hazard. */
  private static JsonNode simulated(Random random, String question) {
    List<Fact[]> patients = new ArrayList<>();
    for (int i = 0; i < 300; i++) {
      boolean old = random.nextBoolean();
      boolean treated = random.nextDouble() < (old ? 0.65 : 0.35);
      int death =
          1 + (int) Simulation.exponential(random, (old ? 0.02 : 0.01) * (treated ? 0.5 : 1));
      int lost = 1 + random.nextInt(200);
      patients.add(
          new Fact[] {
            entry(treated ? "B" : "A", old ? 70 : 50),
            death <= lost ? Ward.outcome(death, "death") : Ward.contact(lost)
          });
    }
    return ask(question, ReshapedRowsTest.cohort(Ward.ACTIVE, patients)).json();
  }

  @Test
  void adjustedContrastsCoverTheTruth() {
    Random seeded = new Random(21);
    String question = "kaplan-meier?by=drug&adjust=old&times=60&horizon=60&contrast=true";
    List<JsonNode> groups =
        Stream.generate(() -> simulated(seeded, question).at("/groups/1")).limit(400).toList();
    DoubleUnaryOperator onA = day -> (Math.exp(-0.02 * day) + Math.exp(-0.01 * day)) / 2;
    double a = onA.applyAsDouble(60);
    double b = onA.applyAsDouble(30);
    double meanA = IntStream.range(0, 60).mapToDouble(onA::applyAsDouble).sum();
    double meanB = IntStream.range(0, 60).mapToDouble(day -> onA.applyAsDouble(day / 2.0)).sum();
    covers(groups, "/table/0", b);
    covers(groups, "/table/0/difference", b - a);
    covers(groups, "/table/0/ratio", b / a);
    covers(groups, "/restrictedMean/difference", meanB - meanA);
    covers(groups, "/restrictedMean/ratio", meanB / meanA);
  }

  /** The hazards are 1 and 0.5, and both groups are lost at random. */
  @Test
  void plainContrastsCoverTheTruth() {
    Function<Random, Contrast> trial =
        random -> Contrast.of(survivalAtOne(random, 0.5), survivalAtOne(random, 1), 0.95);
    Simulation.estimates(
        1000,
        Math.exp(-0.5) - Math.exp(-1),
        0,
        trial
            .andThen(Contrast::difference)
            .andThen(own -> new Estimate(own.estimate(), own.se(), own.lower(), own.upper())));
    Simulation.estimates(
        1000,
        Math.exp(0.5),
        0.04,
        trial
            .andThen(Contrast::ratio)
            .andThen(own -> new Estimate(own.estimate(), Double.NaN, own.lower(), own.upper())));
  }

  private static Estimate survivalAtOne(Random random, double hazard) {
    double[] times = new double[150];
    int[] status = new int[times.length];
    for (int i = 0; i < times.length; i++) {
      double death = Simulation.exponential(random, hazard);
      times[i] = Math.min(death, Simulation.exponential(random, 0.3));
      status[i] = times[i] == death ? 1 : 0;
    }
    return KaplanMeier.of(RiskTable.of(SurvivalRows.of(times, status))).curve().at(1);
  }

  private static void covers(List<JsonNode> groups, String pointer, double truth) {
    Iterator<JsonNode> each = groups.iterator();
    Simulation.estimates(
        groups.size(),
        truth,
        0.02 * truth,
        unused -> {
          JsonNode found = each.next().at(pointer);
          return new Estimate(
              found.get("estimate").asDouble(),
              Double.NaN,
              found.get("lower").asDouble(),
              found.get("upper").asDouble());
        });
  }
}

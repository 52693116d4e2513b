package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Matching;
import org.riskset.analysis.Answer;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.History;
import org.riskset.db.Digest;
import org.riskset.language.Language;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.render.text.AnswerSummary;
import org.riskset.stats.Simulation;

/** Validation, absolute risk and standardised curves, as whole answers of a synthetic cohort. */
class PredictionScoresTest {
  private static final int MINIMUM = 5;

  /** Eighty patients on A, and then some on B. Their ages are from 40 to 80, and few share one. */
  private static Snapshot cohort(int onB, Fact[]... others) {
    Random random = new Random(4);
    List<History> histories = new ArrayList<>();
    for (int n = 0; n < 80 + onB; n++) {
      int age = 40 + n * 7 % 41;
      int day = 1 + (int) Simulation.exponential(random, Math.exp((age - 60) / 30.0) / 30);
      Fact end =
          n % 5 == 4 ? Ward.contact(day) : Ward.outcome(day, n % 5 == 3 ? "discharge" : "death");
      histories.add(Ward.history(entry(0, n < 80 ? "A" : "B", age), end));
    }
    Stream.of(others).map(Ward::history).forEach(histories::add);
    Head head = new Head(1, Ward.ACTIVE, 1, Digest.of(1), histories.size(), Digest.of("secret"));
    return Snapshot.of(
        head,
        action ->
            IntStream.range(0, histories.size())
                .forEach(key -> action.accept(new Patient(key, "p" + key, histories.get(key)))));
  }

  private static Fact entry(int day, String drug, int age) {
    return new Fact.Entry(
        Ward.day(day),
        Ward.day(0),
        null,
        null,
        Map.of("drug", new Value.Level(drug), "age", new Value.Amount(age)));
  }

  private static Answer ask(Snapshot cohort, String question) {
    return Question.parse(question).answer(cohort);
  }

  private static JsonNode masked(Snapshot cohort, String question) {
    return AnswerMasker.withhold(ask(cohort, question), MINIMUM).json();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cox/validation?terms=age&times=10&holdout=age>99                          | nobody to score
          cox/validation?terms=age&times=10&holdout=age>9                           | have no event
          cox/validation?terms=age,drug&times=10&holdout=drug=B                     | no patient with drug=B
          cox/validation?terms=age&times=10&holdout=drug>A                          | holdout
          cox/validation?terms=age&times=10&landmark=10                             | times must come after 10
          cox/validation?terms=age&times=10&event=relapse&recurrent=true            | first event
          cox/incidence?terms=age&profile=age=60&event=relapse&recurrent=true       | first event
          cox/validation?terms=age&times=10&varying=age                             | varying is not defined
          cox/validation?terms=age&times=10&penalty=lasso                           | penalty is not defined
          cox/incidence?terms=age&profile=age=60&frailty=drug                       | frailty is not defined
          cox/prediction?terms=age,drug&standardise=drug&cluster=old                | cluster is not defined
          cox/prediction?terms=age&standardise=drug                                 | among the terms or the strata
          cox/prediction?terms=age&standardise=age                                  | is a number
          cox/prediction?terms=age,drug&standardise=drug&profile=age=60             | Leave out the profile
          cox/prediction?terms=age,drug&standardise=drug&by=old                     | Leave out by
          cox/prediction?terms=age,drug&standardise=drug&contrast=true              | Give times
          cox/prediction?terms=age&profile=age=60&contrast=true&times=10            | Name a category in standardise
          """)
  void whatIsNotDefinedIsRefused(String question, String cause) {
    assertRefused(cohort(20), question, cause);
  }

  private static void assertRefused(Snapshot cohort, String question, String cause) {
    assertThatThrownBy(() -> ask(cohort, question))
        .isInstanceOfSatisfying(
            Refusal.class,
            refusal -> {
              assertThat(refusal.kind()).isEqualTo(Refusal.Kind.INVALID);
              assertThat(refusal.detail().toString()).contains(cause);
            });
  }

  @Test
  void aLandmarkGivesFixedValuesAndACommonStart() {
    Snapshot late = cohort(20, new Fact[] {entry(3, "A", 50), Ward.contact(40)});
    Snapshot changed =
        cohort(20, new Fact[] {entry(0, "A", 50), Ward.change(3, "B"), Ward.contact(40)});
    String question = "cox/validation?terms=age,drug&times=20";
    assertRefused(late, question, "some patients enter late");
    assertRefused(changed, question, "drug changes over time");
    assertRefused(
        changed,
        "cox/prediction?terms=drug&standardise=drug&times=9&contrast=true",
        "fixed groups");
    Snapshot plain = cohort(20, new Fact[] {entry(0, "B", 50), Ward.contact(40)});
    assertThat(ask(changed, question + "&landmark=5").json().get("table"))
        .isEqualTo(ask(plain, question + "&landmark=5").json().get("table"));
  }

  @Test
  void aHeldOutPatientWithAGapIsCensoredWhereItBegins() {
    Fact[] returned = {
      entry(0, "B", 50), Ward.exit(4), Ward.entry(8, "B"), Ward.outcome(9, "death")
    };
    String question = "cox/validation?terms=age&holdout=drug=B&times=20";
    JsonNode answer = ask(cohort(20, returned), question).json();
    assertThat(answer.get("table"))
        .isEqualTo(ask(cohort(20, Arrays.copyOf(returned, 2)), question).json().get("table"));
    assertThat(answer.get("warnings").toString()).contains("gap");
    Matching.check(
        answer,
        "{'training': {'patients': 80, 'events': 48}, 'holdout': {'patients': 21, 'events': 13}}");
  }

  @Test
  void theHeldOutPatientsHaveNoSayInTheFit() {
    JsonNode scores =
        ask(cohort(20), "cox/validation?terms=spline(age)&holdout=drug=B&times=20&bins=1").json();
    double mean =
        IntStream.range(80, 100)
            .mapToObj(n -> "&profile=age=" + (40 + n * 7 % 41))
            .map(age -> ask(cohort(0), "cox/prediction?terms=spline(age)&times=20" + age))
            .mapToDouble(answer -> 1 - answer.json().at("/table/0/estimate").asDouble())
            .average()
            .orElseThrow();
    assertThat(scores.at("/table/0/predicted").asDouble()).isCloseTo(mean, within(1e-9));
  }

  @Test
  void aSeedGivesTheSameErrorsAsEventsArrive() {
    RandomCohort cohort = new RandomCohort(Ward.ACTIVE, 1, true);
    Question question =
        Question.parse("cox/incidence?terms=age&profile=age=60&times=9&bootstrap=20");
    MemoryCache cache = new MemoryCache(Long.MAX_VALUE);
    Map<String, Map<String, Double>> estimates = new HashMap<>();
    for (int attempts : new int[] {600, 100}) {
      cohort.disturb(attempts);
      JsonNode replayed = question.answer(cohort.replay()).json().get("table");
      assertThat(replayed.at("/0/se").asDouble()).isPositive();
      Matching.check(
          question.answer(cohort.follow(), cache, estimates).json().get("table"),
          replayed,
          1e-6,
          "");
    }
  }

  @Test
  void aViewerSeesNoScoreOfAFewPatients() {
    for (String holdout : List.of("drug=B", "drug=A")) {
      JsonNode answer = masked(cohort(3), "cox/validation?terms=&times=5&holdout=" + holdout);
      Matching.check(
          answer, "{'withheld': true, 'table': null, 'training': null, 'holdout': null}");
    }
  }

  /** Twenty-four patients of different ages make bins of 4, 5, 5, 5 and 5. */
  @Test
  void aSmallBinCannotBeFoundBySubtraction() {
    JsonNode bins =
        masked(cohort(24), "cox/validation?terms=age&holdout=drug=B&times=5")
            .at("/table/0/calibration");
    assertThat(bins.findValuesAsText("patients")).containsExactly("null", "null", "5", "5", "5");
    for (int bin = 0; bin < 2; bin++) {
      Matching.check(
          bins.get(bin),
          "{'predicted': null, 'observed': null, 'observedLower': null, 'observedUpper': null}");
    }
  }

  /** Two old patients make bins of their own, whose joint risk would follow from the others'. */
  @Test
  void theHiddenBinsAreNotFewInAll() {
    Fact[][] patients = new Fact[22][];
    Arrays.setAll(
        patients,
        n ->
            new Fact[] {
              entry(0, "B", n < 20 ? 50 + n / 10 : 70 + n), Ward.outcome(1 + n, "death")
            });
    JsonNode bins =
        masked(cohort(0, patients), "cox/validation?terms=age&holdout=drug=B&times=5&bins=22")
            .at("/table/0/calibration");
    assertThat(bins.findValuesAsText("observed")).filteredOn("null"::equals).hasSize(3);
    assertThat(bins.findValuesAsText("patients")).containsExactly("null", "10", "null", "null");
  }

  /** Of the five on B, three die. */
  @Test
  void aFewEventsCannotBeFoundOnEitherSide() {
    Matching.check(
        masked(cohort(5), "cox/validation?terms=&holdout=drug=B&times=2"),
        "{'withheld': true, 'table': null, 'holdout': null}");
    Matching.check(
        masked(cohort(5), "cox/validation?terms=&holdout=drug=A&times=2"),
        "{'events': 51, 'training': {'patients': 5, 'events': null}, 'holdout': {'events': null}}");
  }

  @Test
  void aRareLevelHasNoStandardisedCurveForAViewer() {
    String question = "cox/prediction?terms=age,drug&standardise=drug&times=10&contrast=true";
    JsonNode answer = masked(cohort(3), question);
    Matching.check(answer, "{'patients': null, 'events': null}");
    Matching.check(answer.at("/groups/1"), "{'withheld': true, 'table': null, 'patients': null}");
    assertThat(answer.at("/groups/0/table/0/estimate").isNumber()).isTrue();
  }

  @Test
  void readingsSayWhoWasScoredAndWhatIsAdjustedFor() {
    assertThat(
            AnswerSummary.reading(
                ask(cohort(40), "fine-gray/validation?terms=age&holdout=drug=B&times=10,20,9000"),
                Language.EN))
        .contains(
            "The model is scored on the patients with Drug: B, and was fitted on the others.",
            "Patients scored: 40 (events: 24). Patients fitted: 80 (events: 48).")
        .anyMatch(said -> said.startsWith("AUC at 20 days"))
        .contains("More times in the table: 2.");
    assertThat(
            AnswerSummary.reading(
                ask(cohort(40), "cox/prediction?terms=age,drug&standardise=drug&times=20"),
                Language.EN))
        .anyMatch(said -> said.startsWith("Standardised survival at 20 days, by Drug"))
        .contains("The curves are adjusted only for these variables: Age.");
  }
}

package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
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
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.live.Snapshot;
import org.riskset.render.chart.Charts;
import org.riskset.render.text.AnswerSummary;
import org.riskset.stats.Estimate;
import org.riskset.stats.Simulation;

/** The {@code states} analysis, from recorded facts to what a reader is told. */
class StatesTest {
  /**
   * Three start on A and one on B. On day 2 one goes from A to B, on day 4 one of the two on B
   * dies, on day 5 one on A is lost, and on day 6 the last on A dies. The other on B is seen on day
   * 8.
   */
  private static final List<Fact[]> FOUR =
      List.of(
          new Fact[] {Ward.entry(0, "A"), Ward.change(2, "B"), Ward.contact(8)},
          new Fact[] {Ward.entry(0, "A"), Ward.contact(5)},
          new Fact[] {Ward.entry(0, "A"), Ward.outcome(6, "death")},
          new Fact[] {Ward.entry(0, "B"), Ward.outcome(4, "death")});

  private static Answer ask(String query, List<Fact[]> patients) {
    return Question.parse("states?" + query).answer(ReshapedRowsTest.cohort(Ward.ACTIVE, patients));
  }

  private static List<Fact[]> copies(int copies) {
    return Collections.nCopies(copies, FOUR).stream().flatMap(List::stream).toList();
  }

  /**
   * On paper: the shares of A, B and death go from (3/4, 1/4, 0) to (1/2, 1/2, 0), (1/2, 1/4, 1/4)
   * and (0, 1/4, 3/4). Until someone is lost they are proportions of four, with errors √(p(1−p)/4).
   */
  @Test
  void fourPatientsOnPaper() {
    Matching.check(
        ask("states=drug&times=0,2,4,6,9&horizon=8", FOUR).json(),
        Json.parse(
            """
            {"patients": 4, "events": 3, "groups": [{"start": 0, "states": [
              {"state": "A", "initial": 0.75, "restrictedMean": {"estimate": 3.5}, "table": [
                {"atRisk": 3, "estimate": 0.75, "se": 0.216506351}, {"atRisk": 3, "estimate": 0.5, "se": 0.25},
                {"atRisk": 2, "estimate": 0.5}, {"atRisk": 1, "censored": 1, "estimate": 0}, {"estimate": null}]},
              {"state": "B", "restrictedMean": {"estimate": 2.5}, "table": [
                {"atRisk": 1, "estimate": 0.25}, {"atRisk": 1, "estimate": 0.5},
                {"atRisk": 2, "estimate": 0.25, "se": 0.216506351}, {"estimate": 0.25}, {"estimate": null}]},
              {"state": "death", "restrictedMean": {"estimate": 2}, "table": [
                {"estimate": 0}, {"estimate": 0}, {"estimate": 0.25}, {"estimate": 0.75}, {"estimate": null}]},
              {"state": "discharge", "restrictedMean": {"estimate": 0}}],
              "transitions": [{"from": "A", "to": "B", "count": 1}, {"from": "A", "to": "death", "count": 1},
                {"from": "B", "to": "death", "count": 1}]}]}
            """),
        1e-8,
        "states");
  }

  @Test
  void underALandmarkTheTimeInAStateStartsThere() {
    Answer answer = ask("states=drug&landmark=3&horizon=8&times=5", FOUR);
    assertThat(answer.json().findValues("restrictedMean"))
        .map(mean -> mean.get("estimate").asDouble())
        .containsExactly(1.5, 1.5, 2.0, 0.0);
    assertThat(AnswerSummary.reading(answer, Language.EN))
        .anyMatch(said -> said.startsWith("Share in each state at 5 days: “Drug: A” 50% (95% CI"))
        .anyMatch(
            said ->
                said.startsWith(
                    "Mean days in each state, from 3 days up to 8 days: “Drug: A” 1.5"));
  }

  @Test
  void aViewerDoesNotSeeAGroupWithAStateThatFewWereIn() {
    // Two in every four are on B at some time, and the least that is shown is five.
    Answer few = AnswerMasker.withhold(ask("states=drug", copies(2)), 5);
    assertThat(few.json().at("/groups/0/states").isNull()).isTrue();
    assertThat(few.json().at("/groups/0/transitions").isNull()).isTrue();
    assertThat(Charts.drawIfAny(few, Language.EN)).isEmpty();
    Answer enough = AnswerMasker.withhold(ask("states=drug", copies(3)), 5);
    assertThat(enough.json().at("/groups/0/states")).hasSize(4);
  }

  @Test
  void curvesOfMovingGroupsAreOfferedALandmarkAtWhichBothAreLarge() {
    Snapshot cohort = ReshapedRowsTest.cohort(Ward.ACTIVE, FOUR);
    Answer moving = Question.parse("kaplan-meier?by=drug").answer(cohort);
    assertThat(Landmarks.wouldHelp(moving)).isTrue();
    // Each group has two from day 2 to day 4, and at no other time.
    assertThat(Landmarks.suggest(moving).orElseThrow()).isBetween(2.0, 3.0);
    assertThat(
            Landmarks.wouldHelp(Question.parse("kaplan-meier?by=drug&landmark=3").answer(cohort)))
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          event=death | take the place of event
          states=site | no patient has a site yet
          transition=entry,death | does not accept transition
          landmark=3&horizon=2 | later than the landmark
          by=drug&times=3&contrast=true | needs fixed groups
          """)
  void whatIsNotDefinedIsRefused(String query, String reason) {
    assertThatThrownBy(() -> ask(query, FOUR))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(reason));
  }

  /**
   * Each day 5% relapse and 2% die, and after a relapse 10% die. So the share in relapse on day 10
   * is 0.05·(0.93¹⁰ − 0.9¹⁰)/0.03, and its sum over days 0 to 9 is the mean time there.
   */
  @Test
  void limitsCoverTheTruth() {
    DoubleUnaryOperator share = day -> 0.05 * (Math.pow(0.93, day) - Math.pow(0.9, day)) / 0.03;
    Random random = new Random(21);
    int repeats = 300;
    List<JsonNode> relapses =
        Stream.generate(
                () ->
                    ask(
                            "states=relapse&times=10&horizon=10",
                            Stream.generate(() -> simulated(random)).limit(150).toList())
                        .json()
                        .at("/groups/0/states/1"))
            .limit(repeats)
            .toList();
    Map<String, Double> truths =
        Map.of(
            "/table/0", share.applyAsDouble(10),
            "/restrictedMean", IntStream.range(0, 10).asDoubleStream().map(share).sum());
    truths.forEach(
        (figure, truth) -> {
          Iterator<JsonNode> next = relapses.iterator();
          Simulation.estimates(repeats, truth, 0, unused -> estimate(next.next().at(figure)));
        });
  }

  private static Estimate estimate(JsonNode at) {
    return new Estimate(
        at.get("estimate").asDouble(),
        at.get("se").asDouble(),
        at.get("lower").asDouble(),
        at.get("upper").asDouble());
  }

  private static Fact[] simulated(Random random) {
    List<Fact> facts = new ArrayList<>(List.of(Ward.entry(0, "A")));
    int lost = 1 + random.nextInt(30);
    for (int day = 1; day <= lost; day++) {
      double draw = random.nextDouble();
      boolean relapsed = facts.size() > 1;
      if (draw < (relapsed ? 0.1 : 0.02)) {
        facts.add(Ward.outcome(day, "death"));
        return facts.toArray(Fact[]::new);
      }
      if (!relapsed && draw < 0.07) {
        facts.add(Ward.outcome(day, "relapse"));
      }
    }
    facts.add(Ward.contact(lost));
    return facts.toArray(Fact[]::new);
  }
}

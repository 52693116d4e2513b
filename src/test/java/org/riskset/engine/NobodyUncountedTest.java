package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.analysis.Analysis;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.live.Snapshot;
import org.riskset.result.Totals;

/**
 * In every analysis, those enrolled are those used plus those excluded, and so are their events.
 */
class NobodyUncountedTest {
  private static final List<String> SELECTIONS =
      List.of(
          "",
          "where=age>=60",
          "where=drug=A&from=4",
          "scale=age",
          "landmark=6&where=drug=A",
          "lag=drug=5&where=drug=B",
          "inexact=exclude",
          "truncation=age&by=old",
          "cutoff=2020-01-25");

  /** What an analysis needs in order to answer, by the first part of its name or by all of it. */
  private static final Map<String, String> NEEDS =
      Map.ofEntries(
          Map.entry("log-rank", "by=drug"),
          Map.entry("gray", "by=firstDrug"),
          Map.entry("pepe-mori", "by=firstDrug"),
          Map.entry("cox", "terms=age"),
          Map.entry("fine-gray", "terms=firstDrug"),
          Map.entry("parametric", "terms=age"),
          Map.entry("cure", "model=exponential"),
          Map.entry("beran", "covariate=age&at=60"),
          Map.entry("cox/incidence", "terms=age&profile=age=60&bootstrap=0"),
          Map.entry("cox/validation", "terms=age&times=10&holdout=firstDrug=B"),
          Map.entry("fine-gray/validation", "terms=firstDrug&times=10"),
          Map.entry("cox/prediction", "terms=age&profile=age=60"),
          Map.entry("fine-gray/prediction", "terms=firstDrug&profile=firstDrug=A"),
          Map.entry("parametric/prediction", "terms=age&profile=age=60"),
          Map.entry("cure/selection", "model=exponential&incidence=firstDrug"),
          Map.entry("cure/tests", ""));

  /** Patients return to the drug, and on the state's own clock their stays overlap. */
  @ParameterizedTest
  @ValueSource(strings = {"scale=state", "landmark=3"})
  void theyAddUpUnderATransition(String time) {
    RandomCohort cohort = new RandomCohort(Ward.PASSIVE, 21, true);
    cohort.disturb(2500);
    Snapshot snapshot = cohort.replay();
    Set<String> answered = new HashSet<>();
    for (Analysis analysis : Catalogue.ALL) {
      String text =
          analysis.name() + "?states=drug&transition=A,death&" + time + "&" + needs(analysis);
      try {
        Totals totals = Question.parse(text).answer(snapshot).totals();
        answered.add(analysis.name());
        assertThat(
                totals.patients().value()
                    + totals.excluded().noFollowUp().value()
                    + totals.excluded().missing().value())
            .as(text)
            .isEqualTo(cohort.enrolled());
      } catch (Refusal refusal) {
        assertThat(refusal.kind()).as(text).isEqualTo(Refusal.Kind.INVALID);
      }
    }
    assertThat(answered).contains("kaplan-meier", "cumulative-incidence", "cox", "cox/residuals");
  }

  private static String needs(Analysis analysis) {
    return NEEDS.getOrDefault(
        analysis.name(), NEEDS.getOrDefault(analysis.name().split("/", -1)[0], ""));
  }

  @Property(tries = 3, seed = "2020", shrinking = ShrinkingMode.OFF)
  void theCountsAddUp(@ForAll long seed, @ForAll boolean passive) {
    RandomCohort cohort = new RandomCohort(passive ? Ward.PASSIVE : Ward.ACTIVE, seed, true);
    cohort.disturb(900);
    Snapshot snapshot = cohort.replay();
    Set<Analysis> answered = new HashSet<>();
    for (Analysis analysis : Catalogue.ALL) {
      String needs = needs(analysis);
      for (String selection : SELECTIONS) {
        boolean moves = analysis.has(Analysis.Trait.EVERY_STATE);
        String text = analysis.name() + (moves ? "?" : "?event=death&") + needs + "&" + selection;
        JsonNode answer;
        try {
          answer = Question.parse(text).answer(snapshot).json();
        } catch (Refusal refusal) {
          continue; // not every analysis takes every selection
        }
        answered.add(analysis);
        JsonNode out = answer.get("excluded");
        long until = selection.startsWith("cutoff") ? Ward.day(24) : Long.MAX_VALUE;
        assertThat(
                answer.get("patients").asInt()
                    + out.get("noFollowUp").asInt()
                    + out.get("where").asInt()
                    + out.get("missing").asInt()
                    + out.get("inexact").asInt()
                    + out.path("noEvent").asInt())
            .as("patients of " + text)
            .isEqualTo(cohort.enrolled());
        assertThat(answer.get("events").asInt() + out.get("events").asInt())
            .as("events of " + text)
            .isEqualTo(moves ? cohort.ended(until) : cohort.deaths(until));
      }
    }
    answered.add(
        Catalogue.named("semi-competing")); // SemiCompetingAnswerTest counts a non-terminal event
    assertThat(Catalogue.ALL)
        .filteredOn(analysis -> !answered.contains(analysis))
        .extracting(Analysis::name)
        .isEmpty();
  }
}

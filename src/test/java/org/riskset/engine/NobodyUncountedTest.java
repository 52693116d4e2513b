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
import org.riskset.analysis.Analysis;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.live.Snapshot;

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
          "inexact=exclude",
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
          Map.entry("cox/prediction", "terms=age&profile=age=60"),
          Map.entry("fine-gray/prediction", "terms=firstDrug&profile=firstDrug=A"),
          Map.entry("parametric/prediction", "terms=age&profile=age=60"),
          Map.entry("cure/selection", "model=exponential&incidence=firstDrug"),
          Map.entry("cure/tests", ""));

  @Property(tries = 3, seed = "2020", shrinking = ShrinkingMode.OFF)
  void theCountsAddUp(@ForAll long seed, @ForAll boolean passive) {
    RandomCohort cohort = new RandomCohort(passive ? Ward.PASSIVE : Ward.ACTIVE, seed, true);
    cohort.disturb(900);
    Snapshot snapshot = cohort.replay();
    Set<Analysis> answered = new HashSet<>();
    for (Analysis analysis : Catalogue.ALL) {
      String needs =
          NEEDS.getOrDefault(
              analysis.name(), NEEDS.getOrDefault(analysis.name().split("/", -1)[0], ""));
      for (String selection : SELECTIONS) {
        String text = analysis.name() + "?event=death&" + needs + "&" + selection;
        JsonNode answer;
        try {
          answer = Question.parse(text).answer(snapshot).json();
        } catch (Refusal refusal) {
          continue; // not every analysis takes every selection
        }
        answered.add(analysis);
        JsonNode out = answer.get("excluded");
        assertThat(
                answer.get("patients").asInt()
                    + out.get("noFollowUp").asInt()
                    + out.get("where").asInt()
                    + out.get("missing").asInt()
                    + out.get("inexact").asInt())
            .as("patients of " + text)
            .isEqualTo(cohort.enrolled());
        assertThat(answer.get("events").asInt() + out.get("events").asInt())
            .as("events of " + text)
            .isEqualTo(
                cohort.deaths(selection.startsWith("cutoff") ? Ward.day(24) : Long.MAX_VALUE));
      }
    }
    assertThat(Catalogue.ALL)
        .filteredOn(analysis -> !answered.contains(analysis))
        .extracting(Analysis::name)
        .isEmpty();
  }
}

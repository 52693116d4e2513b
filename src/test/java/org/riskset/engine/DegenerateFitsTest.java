package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

/** Thirty patients on drug A leave on days 1 to 30, most by death. Nobody on drug B dies. */
@QuarkusTest
class DegenerateFitsTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
    List<String> events = new ArrayList<>();
    for (int i = 0; i < 40; i++) {
      events.add(
          Events.event(
              "entry",
              "p" + i,
              0,
              "'site': 'ward %d', 'covariates': {'drug': '%s', 'age': %d}"
                  .formatted(i % 3, i < 30 ? "A" : "B", 40 + i * 17 % 31)));
      events.add(
          i >= 30 || i % 7 == 3
              ? Events.contact("p" + i, 1 + i % 30)
              : Events.death("p" + i, 1 + i));
    }
    cohort.append(events.toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cox", "parametric", "fine-gray"})
  void whatOnlyPatientsWithoutEventsCouldTellHasNoEstimate(String model) {
    JsonNode answer = cohort.read("analyses/" + model + "?terms=drug,age,drug:age");
    for (JsonNode row : answer.get("coefficients")) {
      assertThat(row.get("estimate").isNull())
          .as(answer::toString)
          .isEqualTo(row.get("term").asText().contains("drug"));
    }
    assertThat(answer.get("warnings").findValuesAsText("code")).contains("infinite-coefficient");
  }

  @Test
  void aComparisonOfDistributionsWarnsOfAnInfiniteCoefficient() {
    assertThat(
            cohort
                .read("analyses/parametric/comparison?terms=drug")
                .get("warnings")
                .findValuesAsText("code"))
        .contains("infinite-coefficient");
  }

  /** R: survreg(Surv(1:30, 0:29 %% 7 != 3) ~ 1) has a log-likelihood of -96.22400127. */
  @Test
  void aPromotionTimeModelSaysThatNobodyIsCured() {
    String question = "?model=promotion-time&where=drug=A";
    JsonNode answer = cohort.read("analyses/cure" + question);
    assertThat(answer.get("warnings").toString())
        .contains("nobody is cured")
        .doesNotContain("not-converged");
    assertThat(answer.get("coefficients").findValues("estimate"))
        .hasSize(3)
        .allMatch(JsonNode::isNull);
    assertThat(answer.at("/logLikelihood/fitted").asDouble()).isCloseTo(-96.22400127, within(1e-6));
    cohort.get("analyses/cure/prediction" + question).refused(422, "nobody is cured");
  }

  @Test
  void aGroupedResidualChartDrawsEveryGroup() {
    assertThat(cohort.get("analyses/cox/residuals?terms=age&by=site&format=svg").text())
        .contains("ward 0", "ward 1", "ward 2")
        .doesNotContain("not drawn");
  }
}

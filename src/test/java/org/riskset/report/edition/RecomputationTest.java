package org.riskset.report.edition;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.riskset.json.Json;

class RecomputationTest {
  private static Optional<String> difference(String stored, String fresh) {
    return Recomputation.difference(
        Json.parse(stored.replace('\'', '"')), Json.parse(fresh.replace('\'', '"')), "");
  }

  @Test
  void aFieldThatAnOlderEditionLacksIsNoDifference() {
    assertThat(
            difference(
                "{'table': [{'entries': 3}]}",
                "{'table': [{'entries': 3, 'complete': true}], 'coding': [{'term': 'sex'}]}"))
        .isEmpty();
  }

  @Test
  void aFigureThatChangedOrWentIsOneEvenBesideANewField() {
    assertThat(
            difference(
                "{'table': [{'entries': 3}]}", "{'table': [{'entries': 4, 'complete': true}]}"))
        .contains("/table/0/entries");
    assertThat(difference("{'table': [{'entries': 3}]}", "{'table': [{'complete': true}]}"))
        .contains("/table/0/entries");
    assertThat(
            difference(
                "{'table': [{'entries': 3}]}", "{'table': [{'entries': 3}, {'entries': 1}]}"))
        .contains("/table");
    assertThat(difference("{'median': null}", "{'median': 5}")).contains("/median");
  }
}

package org.riskset.method.baseline;

import io.quarkus.test.junit.QuarkusTest;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

@QuarkusTest
class BaselineTableTest {
  private Client cohort;

  @BeforeEach
  void createCohort() {
    cohort = Client.admin().create(Ward.JSON);
  }

  /** A negative age is not recorded. */
  private void enrol(String drug, int... ages) {
    cohort.append(
        IntStream.range(0, ages.length)
            .mapToObj(
                i ->
                    Events.event(
                        "entry",
                        drug + i,
                        0,
                        "'covariates': {'drug': '%s'%s}"
                            .formatted(drug, ages[i] < 0 ? "" : ", 'age': " + ages[i])))
            .toArray(String[]::new));
  }

  /**
   * A has mean 50 and variance 400, and B mean 70 and variance 200, so the difference is 20/√300.
   * The old are 1/3 and 1/2, with variances 2/9 and 1/4, so theirs is (1/6)/√(17/72).
   */
  @Test
  void onPaperFromTheValuesAtEntry() {
    enrol("A", 30, 50, 70, -1);
    enrol("B", 60, 80);
    cohort.append(
        Events.event("change", "A0", 5, "'covariates': {'age': 99, 'drug': 'B'}"),
        Events.death("A0", 9));
    Matching.check(
        cohort.read("analyses/baseline-table?by=drug&variables=age,old"),
        """
        {'patients': 6, 'groups': [
          {'patients': 4, 'events': 1, 'variables': [
            {'term': 'age', 'mean': 50, 'sd': 20, 'median': 50, 'q1': 40, 'q3': 60, 'missing': 1, 'standardisedDifference': null},
            {'term': 'old=no', 'count': 2, 'share': 0.666666666667, 'missing': 1},
            {'term': 'old=yes', 'count': 1, 'share': 0.333333333333}]},
          {'patients': 2, 'variables': [
            {'term': 'age', 'mean': 70, 'q1': 65, 'missing': 0, 'standardisedDifference': 1.154700538379},
            {'term': 'old=no', 'standardisedDifference': -0.342997170285},
            {'term': 'old=yes', 'count': 1, 'share': 0.5, 'standardisedDifference': 0.342997170285}]}]}
        """);
  }

  private static int[] ages(int young, int old, int unknown) {
    return IntStream.concat(
            IntStream.concat(IntStream.range(30, 30 + young), IntStream.range(70, 70 + old)),
            IntStream.generate(() -> -1).limit(unknown))
        .toArray();
  }

  @Test
  void aViewerCannotWorkOutASmallCount() {
    enrol("A", ages(12, 8, 2));
    enrol("B", ages(9, 7, 0));
    Matching.check(
        cohort.grant("viewer").read("analyses/baseline-table?by=drug&variables=age,old"),
        """
        {'groups': [
          {'patients': 22, 'variables': [
            {'term': 'age', 'count': null, 'missing': null, 'mean': 50.7},
            {'term': 'old=no', 'count': 12, 'share': null, 'missing': null},
            {'term': 'old=yes', 'count': null, 'share': null, 'missing': null}]},
          {'patients': 16, 'variables': [
            {'term': 'age', 'count': 16, 'missing': 0},
            {'term': 'old=no', 'count': 9, 'share': 0.5625, 'standardisedDifference': null},
            {'term': 'old=yes', 'count': 7, 'standardisedDifference': null}]}]}
        """);
  }

  @Test
  void aNumberWithTwoValuesDoesNotGiveAViewerItsRarerCount() {
    enrol("A", 0, 0, 0, 0, 0, 0, 0, 0, 1, 1);
    Matching.check(
        cohort.grant("viewer").read("analyses/baseline-table?variables=age"),
        "{'groups': [{'variables': [{'mean': null, 'sd': null, 'q3': null}]}]}");
  }
}

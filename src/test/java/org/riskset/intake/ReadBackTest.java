package org.riskset.intake;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.cohort.Ward;

/** What an import says of the file: its summary, its curve, and its problems by cause. */
@QuarkusTest
class ReadBackTest {
  private static final String FILE =
      """
      id,in,out,state,age
      a,2020-01-01,2020-01-03,dead,50
      b,2020-01-01,2020-01-05,alive,51
      c,2020-01-01,2020-01-09,dead,52
      d,2020-01-01,2020-01-01,dead,53
      e,2020-01-10,2020-01-20,alive,54
      """;

  /** Of five, one dies at once, one of four on day 2, and one of two on day 8. */
  @Test
  void aDryRunGivesTheSummaryTheCurveAndThreePatients() {
    Client cohort = Client.admin().create(Ward.JSON);
    JsonNode report = cohort.upload("imports?dryRun=true", FILE, ImportTest.PATIENTS).json(200);
    String summary =
        "{'summary': {'patients': 5, 'outcomes': {'death': 3}, 'followUp': {'min': 0, 'median': 4, 'max': 10}}}";
    Matching.check(report, summary);
    Matching.check(
        report,
        """
        {'curve': [{'time': 0.5, 'atRisk': 5, 'estimate': 0.8}, {'time': 2, 'estimate': 0.6}, {'time': 4, 'censored': 1},
                   {'time': 8, 'atRisk': 2, 'estimate': 0.3}, {'time': 10, 'estimate': 0.3}],
         'examples': [{'patient': 'a', 'rows': [{'row': 2, 'cells': ['a', '2020-01-01', '2020-01-03', 'dead', '50']}],
                       'events': [{'type': 'entry', 'at': '2020-01-01'}, {'type': 'outcome', 'at': '2020-01-03'}]},
                      {'patient': 'b'}, {'patient': 'c'}]}
        """);
    Matching.check(cohort.upload("imports", FILE, ImportTest.PATIENTS).json(200), summary);
    Matching.check(cohort.upload("imports", FILE, ImportTest.PATIENTS).json(200), summary);
  }

  @Test
  void theSummaryIsInTheCohortsUnitAndUnderItsFollowUp() {
    String file = Upload.HEADER + "a;2020-01-01;2020-01-15;1;5\nb;2020-01-08;;0;5\n";
    JsonNode report =
        Upload.into(Upload.cohort("'unit': 'weeks', 'followUp': 'passive'"), file, "")
            .reply()
            .json(200);
    assertThat(report.at("/summary/text").asText())
        .isEqualTo("2 patients, 1 death, followed for 1 to 2 weeks (median 1.50).");
  }

  @Test
  void problemsAreGroupedByCause() {
    String[] values =
        Stream.of(Collections.nCopies(212, "Ignorado"), List.of("ignorado", "D", "A"))
            .flatMap(List::stream)
            .toArray(String[]::new);
    JsonNode refusal =
        Upload.of(
                Upload.withValues(values) + "q;2020-01-15;2020-01;1;A\nr;2020-01-15;2020;1;A\n",
                "'covariates': {'ward': 'x'}")
            .reply()
            .json(422);
    Matching.check(
        refusal,
        """
        {'problemCount': 216, 'summary': {'patients': 1},
         'causes': [{'count': 213, 'column': 'x', 'value': 'Ignorado', 'remedy': 'level'},
                    {'count': 2, 'column': 'out', 'value': null, 'remedy': 'partial-dates', 'examples': [{'row': 217}, {'row': 218}]},
                    {'count': 1, 'value': 'D'}]}
        """);
    assertThat(refusal.at("/causes/0/message").asText())
        .startsWith("213 rows: \"Ignorado\" is not a level of x.");
  }
}

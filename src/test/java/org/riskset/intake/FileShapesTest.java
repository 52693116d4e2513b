package org.riskset.intake;

import static org.assertj.core.api.Assertions.assertThat;
import static org.riskset.intake.Upload.HEADER;
import static org.riskset.intake.Upload.withValues;

import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;

/** The shapes in which people keep follow-up, each with the rows that it stands for. */
@QuarkusTest
class FileShapesTest {
  private static final String SWITCHES =
      "'switchDates': [{'column': 'toB', 'covariate': 'ward', 'from': 'A', 'to': 'B'}, {'column': 'toC', 'covariate': 'ward', 'from': 'B', 'to': 'C'}]";
  private static final String REPEATS =
      "'repeats': [{'at': 'd1', 'covariates': {'x': 'x1'}}, {'at': 'd2', 'covariates': {'x': 'x2'}}]";

  private static void addsNothingAgain(Upload first, String file, String keys) {
    Matching.check(Upload.into(first.cohort(), file, keys).reply().json(200), "{'appended': 0}");
    first.cohort().verify();
  }

  @Test
  void aSwitchOnOrBeforeTheEntryHoldsFromTheEntry() {
    String file =
        """
        id;in;out;dead;x;toB;toC
        before;2020-01-15;2020-01-25;1;5;2019-12-20;
        on;2020-01-15;2020-01-25;1;5;2020-01-15;2020-01-18
        both;2020-01-15;2020-01-25;1;5;2019-12-20;2019-12-21
        back;2020-01-15;2020-01-25;1;5;2019-12-22;2019-12-21
        """;
    addsNothingAgain(
        Upload.of(file, SWITCHES)
            .givesOf(
                "ward",
                "before 0-10 1 B",
                "on 0-3 0 B",
                "on 3-10 1 C",
                "both 0-10 1 C",
                "back 0-10 1 B"),
        file,
        SWITCHES);
  }

  @Test
  void soDoesOneFromASecondSourceThatHasNoEntry() {
    Client cohort = Upload.of(withValues("5"), "").cohort();
    Upload.into(
            cohort,
            "id;toB;toC\np1;2019-12-20;\n",
            "'entry': null, 'end': null, 'status': null, 'covariates': {}, " + SWITCHES)
        .givesOf("ward", "p1 0-10 1 B");
  }

  @Test
  void theFirstEndThatIsFilledCountsAndExceptionsAreNoted() {
    String file =
        """
        id;in;seen;died;dead;x
        a;2020-01-15;2020-01-20;2020-01-25;1;5
        b;2020-01-15;2020-01-22;;0;6
        c;2020-01-15;2020-01-23;;1;7
        """;
    String keys = "'end': ['died', 'seen']";
    addsNothingAgain(
        Upload.of(file, keys)
            .gives("a 0-10 1 5", "b 0-7 0 6", "c 0-8 1 7")
            .notes("because \"died\" is blank: 1"),
        file,
        keys);
    Upload.of(file + "d;2020-01-15;;;1;7\n", keys).isAProblem(5, "needs a date");
  }

  /** Half a month is 15.2 days, six are 182.6 and twelve are 365.25. */
  @Test
  void aLengthOfFollowUpCountsFromTheEntryInWholeDays() {
    String file = HEADER + "a;2020-01-15;6;1;5\nb;2020-01-15;12;0;6\nc;2020-01-15;0,5;1;7\n";
    String keys = "'end': null, 'duration': {'column': 'out', 'unit': 'months'}";
    addsNothingAgain(
        Upload.of(file, keys).gives("a 0-183 1 5", "b 0-365 0 6", "c 0-15 1 7"), file, keys);
    Upload.of(HEADER + "a;2020-01-15;6 meses;1;5\n", keys).gives("a 0-183 1 5");
    Upload.of(HEADER + "a;2020-01-15;6 dias;1;5\n", keys).isAProblem(2, "Its unit is \"dias\"");
    Upload.of(HEADER + "a;2020-01-15;-1;1;5\n", keys).isAProblem(2, "negative");
    Upload.of(HEADER + "a;2020-01-15;9999;0;5\n", keys).isAProblem(2, "future");
    Upload.of(HEADER + "a;2020-01-15;>60;0;5\n", keys).isAProblem(2, "cannot be a limit");
    Upload.of(file, keys.replace("'end': null,", ""))
        .reply()
        .refused(422, "takes the place of end");
  }

  @Test
  void onTheNumberClockALengthIsConvertedAndNotRounded() {
    Upload.into(
            Upload.cohort("'clock': 'number'"),
            HEADER + "a;3;1,5;1;5\n",
            "'end': null, 'duration': {'column': 'out', 'unit': 'weeks'}")
        .gives("a 3-13.5 1 5");
    Upload.onNumberClock("id;out;dead;x\na;6 months;1;5\n", "")
        .isAProblem(2, "the column's is \"days\"");
  }

  @Test
  void onTheNumberClockTimesMayCountFromAColumn() {
    String file = HEADER + "a;1243;2095;1;5\nb;2800;2923;0;6\n";
    addsNothingAgain(
        Upload.into(Upload.cohort("'clock': 'number'"), file, "'origin': 'in'")
            .gives("a 0-852 1 5", "b 0-123 0 6"),
        file,
        "'origin': 'in'");
  }

  @Test
  void eachVisitMayHaveAStatusOrRepeatThePatients() {
    String file = "id;date;dead;x\na;2020-01-25;1;\na;2020-01-15;0;5\na;2020-01-20;0;6\n";
    String keys = "'layout': 'visits', 'entry': null, 'at': 'date', 'end': 'date'";
    addsNothingAgain(Upload.of(file, keys).gives("a 0-5 0 5", "a 5-10 1 6"), file, keys);
    String repeated = file.replace(";0;", ";1;");
    Upload.of(repeated, keys).isAProblem(4, "ends follow-up");
    String lastRow =
        keys + ", 'status': {'column': 'dead', 'outcomes': {'1': 'death'}, 'lastRow': true}";
    addsNothingAgain(
        Upload.of(repeated, lastRow).gives("a 0-5 0 5", "a 5-10 1 6"), repeated, lastRow);
  }

  @Test
  void visitsMayEndInADateOfDeathAndMayStartAfterTimeZero() {
    String file =
        "id;date;dead;x;died\na;2020-01-15;1;5;2020-01-25\na;2020-01-20;1;6;2020-01-25\nb;2020-01-15;0;7;\nb;2020-01-18;0;7;\n";
    Upload.of(file, "'layout': 'visits', 'entry': null, 'at': 'date', 'end': ['died', 'date']")
        .gives("a 0-5 0 5", "a 5-10 1 6", "b 0-3 0 7");
    Upload.into(
            Upload.cohort("'clock': 'number'"),
            "id;day;dead;x\na;4;0;5\na;9;1;\n",
            "'layout': 'visits', 'entry': 0, 'at': 'day', 'end': null")
        .gives("a 0-4 0 null", "a 4-9 1 5");
  }

  @Test
  void intervalsMayRepeatThePatientsStatus() {
    String keys =
        "'layout': 'intervals', 'start': 'in', 'status': {'column': 'dead', 'outcomes': {'1': 'death'}, 'lastRow': true}";
    Upload.onNumberClock(HEADER + "a;0;4;1;5\na;4;9;1;6\n", keys).gives("a 0-4 0 5", "a 4-9 1 6");
  }

  @Test
  void eachVisitMayHaveColumnsOfItsOwn() {
    String header = "id;in;out;dead;x;d1;x1;d2;x2\n";
    String file =
        header
            + "a;2020-01-15;2020-01-25;0;5;2020-01-22;<1;2020-01-18;6\nb;2020-01-15;2020-01-25;0;;2020-01-15;8;2020-01-19;\n";
    String keys = REPEATS + ", 'covariates': {'x': {'column': 'x', 'limits': 'half'}}";
    Upload first =
        Upload.of(file, keys).gives("a 0-3 0 5", "a 3-7 0 6", "a 7-10 0 0.5", "b 0-10 0 8");
    addsNothingAgain(first, file, keys);
    Upload.into(first.cohort(), file.replace(";6\n", ";7\n"), keys).isAProblem(2, "contradicts");
    Upload.of(header + "a;2020-01-15;2020-01-25;1;5;;6;;\n", keys).isAProblem(2, "needs a date");
    Upload.of(header + "a;;2020-01-25;1;;2020-01-18;6;2020-01-20;7\n", keys + ", 'entry': null")
        .gives("a 0-2 0 6", "a 2-7 1 7");
  }

  @ParameterizedTest
  @CsvSource({"value, 0.5, 1000, 3", "half, 0.25, 1000, 1.5", "missing, null, null, null"})
  void aValueBeyondALimitNeedsARule(String rule, String below, String above, String atMost) {
    String file = withValues("<0,5", "2,5", "> 1000", "≤3");
    Upload.of(file, "").isAProblem(2, "limits");
    Upload.of(file, "'covariates': {'x': {'column': 'x', 'limits': '" + rule + "'}}")
        .givesValues(below, "2.5", above, atMost);
  }

  @Test
  void aColumnMayHaveOneUnit() {
    Upload.of(withValues("72 kg", "80,5Kg", ""), "")
        .givesValues("72", "80.5", "null")
        .notes("are in \"kg\"");
    Upload.of(withValues("35%", "7 %"), "").givesValues("35", "7");
    Upload.of(withValues("350 /mm3", "1.096,5/mm3"), "").givesValues("350", "1096.5");
    Upload.of(withValues("1 ano", "2 anos"), "").givesValues("1", "2");
    Upload.of(withValues("72 kg", "80", "64 kg"), "")
        .givesValues("72", "80", "64")
        .notes("written without it: 1");
  }

  @Test
  void mixedUnitsAreAProblem() {
    Upload.of(withValues("72 kg", "176 lb"), "").isAProblem(3, "\"lb\"");
    Upload.of(withValues("172 cm", "1,8"), "").isAProblem(3, "Only some cells");
    Upload.of(withValues("34", "6 meses", "51"), "").isAProblem(3, "Only some cells");
    Upload.of(withValues("34", "6 kg", "51"), "'covariates': {'x': {'column': 'x', 'unit': 'kg'}}")
        .givesValues("34", "6", "51");
    for (String cell : List.of("3-4", "2 or 3", "1m75", "120/80")) {
      Upload.of(withValues(cell), "").isAProblem(2, "not a number");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "03/2019, 2019-03-15",
    "2019-03, 2019-03-15",
    "mar/2019, 2019-03-15",
    "março de 2019, 2019-03-15",
    "00/03/2019, 2019-03-15",
    "UN-MAR-2019, 2019-03-15",
    "2019, 2019-07-01",
    "99/99/2019, 2019-07-01"
  })
  void aDateWithNoDayIsPutInTheMiddleOnRequest(String written, String middle) {
    String file = withValues("5") + "p2;" + written + ";2020-01-25;1;5\n";
    Upload.of(file, "").isAProblem(3, "format.partialDates");
    assertThat(
            Upload.of(file, "'format': {'partialDates': 'middle'}")
                .notes("middle of their month or year: 1")
                .entries())
        .containsExactly("2020-01-15", middle);
  }

  @Test
  void anIntervalCensoredOutcomeNeedsNoStatus() {
    Upload sent =
        Upload.onNumberClock(
            "id;lower;upper;x\na;4;9;1\nb;7;;2\n",
            "'end': null, 'status': null, 'after': 'lower', 'outcomeDates': {'death': 'upper'}");
    assertThat(
            sent.gives("a 0-9 1 1", "b 0-7 0 2").cohort().read("rows").at("/rows/0/after").asInt())
        .isEqualTo(4);
  }
}

package org.riskset.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.db.Digest;
import org.riskset.language.Language;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.render.text.AnswerSummary;

/** The rows under a landmark, lags and states. Every expected row was worked out on paper. */
class ReshapedRowsTest {
  private static final Fact[] SWITCHES = {
    Ward.entry(0, "A"), Ward.change(10, "B"), Ward.change(20, "A"), Ward.outcome(30, "death")
  };
  private static final Fact[] RELAPSES = {
    Ward.entry(0, "A"),
    Ward.outcome(4, "relapse"),
    Ward.outcome(6, "relapse"),
    Ward.outcome(9, "death")
  };
  private static final Fact[] TIED = {
    Ward.entry(0, "A"), Ward.outcome(8, "relapse"), Ward.outcome(8, "death")
  };

  static Snapshot cohort(Definition definition, List<Fact[]> patients) {
    Head head = new Head(1, definition, 1, Digest.of(1), patients.size(), Digest.of("secret"));
    return Snapshot.of(
        head,
        action ->
            IntStream.range(0, patients.size())
                .mapToObj(key -> new Patient(key, "p" + key, Ward.history(patients.get(key))))
                .forEach(action));
  }

  /** Each row as its start, stop, status, one variable's value, and any state and move. */
  private static List<String> rows(
      Definition definition, String query, String variable, Fact... facts) {
    AnalysisContext context =
        new AnalysisContext(
            cohort(definition, List.<Fact[]>of(facts)),
            new Arguments(CommonParameters.ALL, Arguments.parse(query)),
            null,
            new AnalysisContext.Notes(Map.of()));
    RowListing listing = new RowListing(context, 0, 1);
    List<String> columns = listing.columns();
    List<String> rows = new ArrayList<>();
    listing.forEach(
        row ->
            rows.add(
                Stream.of("start", "stop", "status", variable, "state.from", "state.to")
                    .filter(columns::contains)
                    .map(name -> row.cells().get(columns.indexOf(name)).asText("-"))
                    .collect(Collectors.joining(" "))));
    return rows;
  }

  private static List<String> rows(String query, String variable, Fact... facts) {
    return rows(Ward.ACTIVE, query, variable, facts);
  }

  private static Fact aged(int at, int age) {
    return new Fact.Change(Ward.day(at), Map.of("age", new Value.Amount(age)));
  }

  @Test
  void aLandmarkHoldsTheValuesOfTheRowThatSpansIt() {
    assertThat(rows("landmark=10", "drug", SWITCHES)).containsExactly("10 20 0 B", "20 30 1 B");
    assertThat(rows("landmark=9&where=drug=A", "drug", SWITCHES))
        .containsExactly("9 10 0 A", "10 20 0 A", "20 30 1 A");
    assertThat(rows("landmark=10&where=drug=A", "drug", SWITCHES)).isEmpty();
    assertThat(rows("landmark=30", "drug", SWITCHES)).isEmpty();
  }

  @Test
  void aLandmarkLeavesOutWhoeverIsAwayThen() {
    Fact[] away = {Ward.entry(0, "A"), Ward.exit(5), Ward.entry(15, "B"), Ward.contact(20)};
    assertThat(rows("from=10", "drug", away)).containsExactly("15 20 0 B");
    assertThat(rows("landmark=10", "drug", away)).isEmpty();
    assertThat(rows("landmark=2", "drug", away)).containsExactly("2 5 0 A", "15 20 0 A");
  }

  @Test
  void aLagDelaysEachChange() {
    assertThat(rows("lag=drug=3", "drug", SWITCHES))
        .containsExactly("0 10 0 A", "10 13 0 A", "13 20 0 B", "20 23 0 B", "23 30 1 A");
    assertThat(rows("lag=drug=10", "drug", SWITCHES))
        .containsExactly("0 10 0 A", "10 20 0 A", "20 30 1 B");
    assertThat(rows("lag=drug=0", "drug", SWITCHES)).isEqualTo(rows("", "drug", SWITCHES));
    assertThat(rows("lag=drug=3&landmark=12", "drug", SWITCHES)).allMatch(row -> row.endsWith("A"));
    assertThat(rows("lag=relapse=3", "relapse", RELAPSES))
        .containsExactly("0 4 0 0", "4 6 0 0", "6 7 0 0", "7 9 1 1");
  }

  @Test
  void aBandFollowsTheLagOfItsNumberAndMayHaveItsOwn() {
    Fact[] ages = {Ward.entry(0, "A"), aged(0, 50), aged(5, 70), Ward.contact(20)};
    assertThat(rows("lag=age=1&unit=weeks", "old", ages).get(2))
        .startsWith("1.714")
        .endsWith("yes");
    assertThat(rows("lag=old=2", "old", ages))
        .containsExactly("0 5 0 no", "5 7 0 no", "7 20 0 yes");
    assertThat(rows("lag=old=2", "age", ages)).containsExactly("0 5 0 50", "5 7 0 70", "7 20 0 70");
    assertThat(rows("lag=old=2,age=4", "old", ages)).endsWith("9 11 0 no", "11 20 0 yes");
  }

  @Test
  void underPassiveFollowUpALagRunsOnPastTheLastEvent() {
    assertThat(
            rows(
                Ward.PASSIVE,
                "lag=drug=5&cutoff=2020-01-21",
                "drug",
                Ward.entry(0, "A"),
                Ward.change(10, "B")))
        .containsExactly("0 10 0 A", "10 15 0 A", "15 20 0 B");
  }

  @Test
  void aRepeatedOutcomeIsNoMove() {
    assertThat(rows("states=relapse", "relapse", RELAPSES))
        .containsExactly("0 4 1 0 entry relapse", "4 6 0 1 relapse -", "6 9 1 1 relapse death");
    assertThat(rows("states=relapse&transition=relapse,discharge&scale=state", "relapse", RELAPSES))
        .containsExactly("0 2 0 1 relapse -", "2 5 2 1 relapse death");
  }

  @Test
  void anOutcomeTiedWithDeathGoesHalfADayEarlierOrHalfItsRow() {
    assertThat(rows("states=relapse", "relapse", TIED))
        .containsExactly("0 7.5 1 0 entry relapse", "7.5 8 1 1 relapse death");
    assertThat(
            rows(
                "states=relapse&cutoff=2020-01-01",
                "relapse",
                Ward.entry(0, "A"),
                Ward.outcome(0, "relapse"),
                Ward.outcome(0, "death")))
        .containsExactly("0 0.25 1 0 entry relapse", "0.25 0.5 1 1 relapse death");
    assertThat(rows("states=", "relapse", TIED)).containsExactly("0 8 1 0 entry death");
  }

  @Test
  void everyStayCountsOnItsOwnClock() {
    assertThat(rows("states=drug&transition=A,B", "drug", SWITCHES))
        .containsExactly("0 10 1 A A B", "20 30 2 A A death");
    assertThat(rows("states=drug&transition=A,death&scale=state&from=2", "drug", SWITCHES))
        .containsExactly("2 10 2 A A B", "2 10 1 A A death");
  }

  @Test
  void aCategoryMovesOnlyBetweenAdjoiningRows() {
    assertThat(
            rows(
                "states=drug",
                "drug",
                Ward.entry(0, "A"),
                Ward.exit(5),
                Ward.entry(7, "B"),
                Ward.change(9, "A")))
        .containsExactly("0 5 0 A A -", "7 9 0 B B -");
  }

  @Test
  void aChangeWithNoRowAfterItIsCountedInAWarning() {
    Fact[] lastSeenMoving = {Ward.entry(0, "A"), Ward.change(9, "B")};
    Question question = Question.parse("states?states=drug");
    assertThat(question.answer(cohort(Ward.ACTIVE, List.of(SWITCHES, lastSeenMoving))).warnings())
        .singleElement()
        .satisfies(
            warning ->
                assertThat(warning.message().toString()).contains("not counted as a move: 1."));
  }

  @Test
  void underALandmarkOnlyTheStateMovesOn() {
    assertThat(rows("states=drug&landmark=15", "drug", SWITCHES))
        .containsExactly("15 20 1 B B A", "20 30 1 B A death");
    assertThat(rows("states=drug&transition=A,death&landmark=15", "drug", SWITCHES))
        .containsExactly("20 30 1 B A death");
  }

  @Test
  void theReadingSaysWhatIsInForceAndWhoIsLeftOut() {
    Snapshot cohort = cohort(Ward.ACTIVE, List.of(SWITCHES, RELAPSES, TIED));
    Answer answer = Question.parse("kaplan-meier?landmark=8&lag=drug=2&horizon=20").answer(cohort);
    assertThat(AnswerSummary.reading(answer, Language.EN))
        .contains(
            "Landmark at 8 days: only patients at risk then count, with the values that they had then.",
            "Each change of Drug takes effect 2 days later.",
            "Left out: 1 patient not at risk at the landmark.");
    // Two patients for one day, and one of them for eleven more.
    assertThat(answer.json().at("/groups/0/restrictedMean/estimate").asDouble()).isEqualTo(6.5);
    Answer move = Question.parse("cumulative-incidence?states=drug&transition=B,A").answer(cohort);
    assertThat(AnswerSummary.reading(move, Language.EN))
        .startsWith("Drug: B → A, by days since the origin: 1 among 1 patient.")
        .contains("Left out: 2 patients with no time in the state “Drug: B”.");
    assertThat(Question.parse("kaplan-meier").answer(cohort).parameters().has("landmark"))
        .isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          kaplan-meier?landmark=5&from=3 | Leave out from
          kaplan-meier?landmark=5&horizon=5 | later than the landmark
          kaplan-meier?scale=state | Give transition
          kaplan-meier?states=relapse | choose the move
          kaplan-meier?transition=entry,death&event=death | take the place of event
          kaplan-meier?transition=entry,death&scale=state&landmark=1 | one clock
          kaplan-meier?transition=entry,relapse | they are: entry, death, discharge
          kaplan-meier?states=relapse&transition=relapse,entry | nobody can move
          kaplan-meier?transition=death,discharge | nobody can move
          kaplan-meier?states=death | always a final state
          kaplan-meier?states=age | is a number
          kaplan-meier?states=drug,relapse | one category alone
          kaplan-meier?lag=drug | not a variable and a time
          kaplan-meier?lag=drug=-1 | 0 or more
          kaplan-meier?lag=drug=1,drug=2 | two lags
          kaplan-meier?lag=drag=1 | no covariate
          kaplan-meier?lag=drug=1e9 | must lie between
          fine-gray?states=drug&transition=A,B&terms=relapse | return to the state
          surveillance?landmark=3 | use census
          """)
  void whatIsNotDefinedIsRefused(String question, String reason) {
    Snapshot cohort = cohort(Ward.ACTIVE, List.of(SWITCHES, RELAPSES));
    assertThatThrownBy(() -> Question.parse(question).answer(cohort))
        .isInstanceOfSatisfying(
            Refusal.class, refusal -> assertThat(refusal.detail().toString()).contains(reason));
  }
}

package org.riskset.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.riskset.cohort.Ward.change;
import static org.riskset.cohort.Ward.contact;
import static org.riskset.cohort.Ward.day;
import static org.riskset.cohort.Ward.entry;
import static org.riskset.cohort.Ward.exit;
import static org.riskset.cohort.Ward.outcome;

import java.util.List;
import java.util.StringJoiner;
import org.junit.jupiter.api.Test;
import org.riskset.base.Numbers;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Contradiction;
import org.riskset.cohort.timeline.RowCursor;
import org.riskset.cohort.timeline.Timeline;

/** Each row is written as start-stop, drug, status. */
class RowRulesTest {
  private static final Endpoint DEATH = Endpoint.of(Ward.ACTIVE, null, null, false);

  private static String rows(Fact... facts) {
    return rows(Ward.ACTIVE, DEATH, RowCursor.NO_CUTOFF, facts);
  }

  private static String rows(Definition definition, Endpoint endpoint, long cutoff, Fact... facts) {
    Timeline timeline = Ward.history(facts).check(definition);
    RowCursor cursor = new RowCursor(definition, endpoint, cutoff);
    StringJoiner rows = new StringJoiner(", ");
    for (cursor.rewind(); cursor.next(timeline); ) {
      rows.add(
          "%s-%s %s %s"
              .formatted(
                  Numbers.text(Ticks.toUnits(cursor.start() - timeline.origin())),
                  Numbers.text(Ticks.toUnits(cursor.stop() - timeline.origin())),
                  "AB".charAt((int) timeline.value(cursor.segment(), 0)),
                  cursor.status()));
    }
    return rows.toString();
  }

  @Test
  void onlyADifferentValueSplitsARow() {
    assertThat(rows(entry(0, "A"), outcome(9, "death"), contact(2), change(3, "A"), change(6, "B")))
        .isEqualTo("0-6 A 0, 6-9 B 1");
  }

  @Test
  void aChangeHoldsOnlyAfterItsTime() {
    assertThat(rows(entry(0, "A"), change(4, "B"), outcome(4, "death"))).isEqualTo("0-4 A 1");
    assertThat(rows(entry(3, "A"), change(3, "B"), contact(5))).isEqualTo("0-2 B 0");
    assertThat(rows(entry(0, "A"), change(2, "B"), change(2, "A"), contact(5)))
        .isEqualTo("0-5 A 0");
  }

  @Test
  void nobodyIsAtRiskBetweenAnExitAndAReEntry() {
    assertThat(rows(entry(0, "A"), exit(3), entry(7, "B"), outcome(9, "discharge")))
        .isEqualTo("0-3 A 0, 7-9 B 2");
    assertThat(rows(entry(0, "A"), exit(3), outcome(9, "death"))).isEqualTo("0-3 A 0");
  }

  @Test
  void anOutcomeAtEntryGetsHalfADay() {
    assertThat(rows(entry(4, "A"), outcome(4, "death"))).isEqualTo("0-0.5 A 1");
    assertThat(rows(Ward.ACTIVE, DEATH, day(4), entry(4, "A"), outcome(4, "death")))
        .isEqualTo("0-0.5 A 1");
    assertThat(rows(entry(4, "A"))).isEmpty();
  }

  @Test
  void theEndpointDecidesWhereRowsStop() {
    Fact[] facts = {
      entry(0, "A"), outcome(2, "relapse"), outcome(5, "relapse"), outcome(8, "death")
    };
    long none = RowCursor.NO_CUTOFF;
    assertThat(rows(facts)).isEqualTo("0-2 A 0, 2-5 A 0, 5-8 A 1");
    assertThat(
            rows(
                Ward.ACTIVE,
                Endpoint.of(Ward.ACTIVE, List.of("relapse"), null, false),
                none,
                facts))
        .isEqualTo("0-2 A 1");
    assertThat(
            rows(
                Ward.ACTIVE, Endpoint.of(Ward.ACTIVE, List.of("relapse"), null, true), none, facts))
        .isEqualTo("0-2 A 1, 2-5 A 1, 5-8 A 2");
  }

  @Test
  void aCutoffClipsActiveFollowUpAndExtendsPassive() {
    assertThat(rows(Ward.ACTIVE, DEATH, day(5), entry(0, "A"), outcome(8, "death")))
        .isEqualTo("0-5 A 0");
    assertThat(rows(Ward.ACTIVE, DEATH, day(5), entry(0, "A"), contact(2))).isEqualTo("0-2 A 0");
    assertThat(rows(Ward.PASSIVE, DEATH, day(5), entry(0, "A"), change(2, "B")))
        .isEqualTo("0-2 A 0, 2-5 B 0");
    assertThat(rows(Ward.PASSIVE, DEATH, day(5), entry(0, "A"), exit(2))).isEqualTo("0-2 A 0");
  }

  @Test
  void whatCannotHaveHappenedIsAContradiction() {
    for (Fact[] facts :
        List.of(
            new Fact[] {entry(0, "A"), entry(3, "A")},
            new Fact[] {entry(3, "A"), contact(2)},
            new Fact[] {entry(0, "A"), outcome(2, "death"), change(3, "B")},
            new Fact[] {entry(0, "A"), exit(2), outcome(3, "relapse")},
            new Fact[] {entry(0, "A"), exit(2), exit(3)})) {
      assertThatThrownBy(() -> rows(facts)).isInstanceOf(Contradiction.class);
    }
  }
}

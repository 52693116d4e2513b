package org.riskset.method.states;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.adjust.Weights;
import org.riskset.method.contrast.Contrast;
import org.riskset.method.contrast.Contrasted;
import org.riskset.method.contrast.ContrastedRow;
import org.riskset.method.curve.CurveGroup;
import org.riskset.method.curve.CurveRow;
import org.riskset.method.curve.Curves;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;
import org.riskset.stats.Estimate;

/** The share of each group's patients in each state, and the moves that they made. */
record StatesResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  static final TableSource SHARES =
      TableSource.of(Message.of("Share in each state"), State::table)
          .inEach(Group::states)
          .inEach(StatesResult::groups);
  static final TableSource STATES =
      TableSource.of(Message.of("States"), Group::states).inEach(StatesResult::groups);
  static final TableSource MOVES =
      TableSource.of(Message.of("Moves between states"), Group::transitions)
          .inEach(StatesResult::groups);

  /** The share in a state at a time. Its events are the moves out of the state. */
  record Row(
      @JsonUnwrapped Curves.Single counts,
      @JsonUnwrapped Estimate value,
      @JsonUnwrapped @Nullable Contrast contrast)
      implements CurveRow.Counted, ContrastedRow {}

  /** One state. {@code initial} is its share at the group's start. */
  record State(
      @Shown(as = Shown.Style.OUTCOME, repeated = true) String state,
      @Shown(as = Shown.Style.PERCENT) double initial,
      @Shown(as = Shown.Style.TIME, headed = "time in state", without = "se")
          @Nullable Contrasted restrictedMean,
      List<Row> table,
      List<Curves.Single> atTicks) {
    Estimate mean() {
      return restrictedMean == null ? Estimate.NONE : restrictedMean.value();
    }
  }

  record Transition(
      @Shown(as = Shown.Style.OUTCOME, headed = "from state") String from,
      @Shown(as = Shown.Style.OUTCOME, headed = "to state") String to,
      @Unmasked(Curves.STEPS_SHOW_THEM) int count) {}

  /** Those at risk in any state. The value is the first state's, to tell where the curves end. */
  private record Followed(double time, Estimate value, double atRisk, double unresolved)
      implements CurveRow {}

  /** A group. Its events are all its moves, and its first rows start at {@code start}. */
  record Group(
      @JsonUnwrapped GroupHeading heading,
      @Shown(as = Shown.Style.TIME) double start,
      List<State> states,
      List<Transition> transitions,
      List<Curves.Counts> atTicks,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Weights weights)
      implements CurveGroup {

    /** The counts of all the states together. */
    @Override
    public List<? extends CurveRow> table() {
      List<Row> first = states.isEmpty() ? List.of() : states.get(0).table();
      List<Followed> rows = new ArrayList<>(first.size());
      for (int row = 0; row < first.size(); row++) {
        int atRisk = 0;
        int censored = 0;
        for (State state : states) {
          atRisk += state.table().get(row).counts().atRisk();
          censored += state.table().get(row).counts().censored();
        }
        rows.add(new Followed(first.get(row).time(), first.get(row).value(), atRisk, censored));
      }
      return rows;
    }

    @Override
    public boolean listsEachEvent() {
      return !states.isEmpty();
    }

    @Override
    public void headlines(Headlines out) {
      StatesReading.headlines(out, this);
    }
  }

  /** The groups that have patients and are not withheld. */
  List<Group> shown() {
    return groups.stream()
        .filter(group -> group.heading().shown() && group.heading().patients().value() > 0)
        .toList();
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    return new StatesReading(this, in).sentences();
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    return new StatesDisplay(this, in).chart();
  }

  @Override
  public Table printed(Table table, Presentation in) {
    return new StatesDisplay(this, in).printed(table);
  }
}

package org.riskset.method.states;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.contrast.Comparison;
import org.riskset.method.curve.CurveFindings;
import org.riskset.method.curve.CurveReading;
import org.riskset.method.curve.GroupFigures;
import org.riskset.method.states.StatesResult.Group;
import org.riskset.method.states.StatesResult.State;
import org.riskset.result.Headline;
import org.riskset.stats.Estimate;

/** Says what share is in each state at one round time, and how long patients spend in each. */
final class StatesReading {
  private static final int MOST_STATES = 8;

  private final StatesResult result;
  private final Presentation in;
  private final List<Group> shown;
  private final List<String> labels;

  StatesReading(StatesResult result, Presentation in) {
    this.result = result;
    this.in = in;
    shown = result.shown();
    labels =
        shown.isEmpty()
            ? List.of()
            : shown.get(0).states().stream().map(State::state).map(in.reshaping()::state).toList();
  }

  List<String> labels() {
    return labels;
  }

  /** How many of the first states are not final. */
  int living() {
    return labels.size() - Integer.bitCount(in.labels().definition().terminalOutcomes());
  }

  Stream<Message> sentences() {
    List<Message> said = new ArrayList<>();
    if (!shown.isEmpty()) {
      addShares(said);
      if (means().isEmpty()) {
        addMeans(said); // otherwise their differences are read
      }
      compared().forEach(said::add);
    }
    if (labels.size() > MOST_STATES) {
      said.add(Message.of("More states in the table: %s.", labels.size() - MOST_STATES));
    }
    if (living() > 1) {
      said.add(
          Message.of(
              "A share is of those who are in the state at that time. More may have passed through it."));
    }
    if (result.groups().stream().anyMatch(group -> !group.heading().shown())) {
      said.add(
          Message.of(
              "A group counts as too small if only a few patients were ever in one of its states."));
    }
    return said.stream();
  }

  private void addShares(List<Message> said) {
    CurveReading reading = CurveReading.of(in, /* steps= */ true, shown);
    Optional<Double> time = reading.time();
    if (time.isEmpty()) {
      reading.sentences().forEach(said::add);
      return;
    }
    String when = in.duration(time.get());
    addEach(
        said,
        Message.of("Share in each state at %s", when),
        label -> Message.of("Share in the state “%s” at %s", label, when),
        state -> reading.valueAt(state.table(), time.get()).orElseThrow(),
        in::rounded);
  }

  private void addMeans(List<Message> said) {
    if (shown.stream()
        .allMatch(group -> Double.isFinite(group.states().get(0).mean().estimate()))) {
      addEach(
          said,
          Message.of("Mean %s in each state, %s", in.unit(), period()),
          this::nameOfMean,
          State::mean,
          mean -> Rounded.number(in.language(), mean.estimate(), mean.lower(), mean.upper()));
    }
  }

  private Message nameOfMean(String label) {
    return Message.of("Mean %s in the state “%s”, %s", in.unit(), label, period());
  }

  /** Means over periods of different lengths cannot be compared, so their start is named. */
  private Message period() {
    String horizon = in.duration(in.get(StatesAnalysis.HORIZON));
    double start = shown.get(0).start();
    if (shown.stream().anyMatch(group -> group.start() != start)) {
      return Message.of("from each group's own start up to %s", horizon);
    }
    return start == 0
        ? Message.of("up to %s", horizon)
        : Message.of("from %s up to %s", in.duration(start), horizon);
  }

  /** Says one figure of every state: in one sentence, or with groups in one for each state. */
  private void addEach(
      List<Message> said,
      Message ofAll,
      Function<String, Message> ofOne,
      Function<State, Estimate> figure,
      Function<Estimate, Rounded> rounded) {
    List<String> items = new ArrayList<>();
    for (int state = 0; state < Math.min(MOST_STATES, labels.size()); state++) {
      List<GroupFigures.Figure> figures = new ArrayList<>();
      for (Group group : shown) {
        Estimate value = figure.apply(group.states().get(state));
        figures.add(
            new GroupFigures.Figure(
                group.heading().levels(), value.estimate(), rounded.apply(value)));
      }
      if (figures.get(0).levels().isEmpty()) {
        items.add("“" + labels.get(state) + "” " + in.withLimits(figures.get(0).text()));
      } else {
        said.add(GroupFigures.sentence(in, ofOne.apply(labels.get(state)), figures));
      }
    }
    if (!items.isEmpty()) {
      said.add(Message.of("%s: %s.", ofAll, String.join("; ", items)));
    }
  }

  /** For each state, its comparisons at the chosen times. */
  List<List<Comparison>> atTimes() {
    return IntStream.range(0, labels.size())
        .mapToObj(
            state ->
                Comparison.atTimes(
                    in,
                    in.language().say(Message.of("Share in the state “%s”", labels.get(state))),
                    result.groups(),
                    group -> group.states().get(state).table()))
        .toList();
  }

  List<Comparison> means() {
    return IntStream.range(0, in.find(StatesAnalysis.HORIZON).isEmpty() ? 0 : labels.size())
        .mapToObj(
            state ->
                Comparison.ofMeans(
                    in,
                    nameOfMean(labels.get(state)),
                    result.groups(),
                    group -> group.states().get(state).restrictedMean()))
        .flatMap(List::stream)
        .toList();
  }

  private Stream<Message> compared() {
    return Comparison.sentencesOfCurves(atTimes(), means());
  }

  /** Adds a group's share in each state, at the time at which the last edition was read. */
  static void headlines(Headlines out, Group group) {
    Presentation in = out.presentation();
    CurveReading reading = new CurveReading(in, /* steps= */ true, List.of());
    List<Double> times = CurveFindings.quotedTimes(out);
    for (State state : group.states()) {
      String label = in.reshaping().state(state.state());
      for (double time : times) {
        reading
            .valueAt(state.table(), time)
            .ifPresent(
                share ->
                    out.add(
                        Message.of("Share in the state “%s” at %s", label, in.duration(time)),
                        Headline.Kind.SHARE,
                        share,
                        Estimate::estimate));
      }
    }
  }
}

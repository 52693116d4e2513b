package org.riskset.cohort.timeline;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Levels;

/**
 * Makes each change of a variable after entry take effect later. What is derived from the variable
 * follows it.
 */
public final class Lag {
  private final Definition definition;
  private final String name;
  private final Variable variable;
  private final long ticks;

  /** The variable's slot if it is recorded, and its bit if it is an outcome. */
  private final int slot;

  private final int bit;

  // The sites are not needed: a timeline holds their names.
  private Lag(Definition definition, String name, long ticks) {
    this.definition = definition;
    this.name = name;
    this.ticks = ticks;
    variable = Variable.named(definition, new Levels(List.of()), name);
    slot = definition.covariates().slot(name);
    int outcome = definition.outcomeIndex(name);
    bit = outcome < 0 ? 0 : 1 << outcome;
  }

  /** The lags of some variables, in ticks. A derived one comes after those that it may rest on. */
  public static Lag[] inOrder(Definition definition, Map<String, Long> ticks) {
    if (ticks.isEmpty()) {
      return new Lag[0];
    }
    List<String> declared = definition.covariates().names();
    return ticks.entrySet().stream()
        .map(lag -> new Lag(definition, lag.getKey(), lag.getValue()))
        .sorted(Comparator.comparingInt(lag -> lag.isDerived() ? declared.indexOf(lag.name) : -1))
        .toArray(Lag[]::new);
  }

  /** The variable's bit if it is an outcome, or 0. */
  public int outcome() {
    return bit;
  }

  /** Returns the timeline with a new segment wherever a delayed change takes effect. */
  public Timeline applyTo(Timeline timeline) {
    long[] cuts =
        IntStream.range(1, timeline.segments())
            .filter(segment -> changes(timeline, segment))
            .mapToLong(segment -> timeline.start(segment) + ticks)
            .toArray();
    if (cuts.length == 0) {
      return timeline;
    }
    TimelineBuilder out = TimelineBuilder.like(timeline, isDerived() ? List.of(name) : List.of());
    int next = 0;
    int source = 0;
    for (int segment = 0; segment < timeline.segments(); segment++) {
      long start = timeline.start(segment);
      while (true) {
        while (source + 1 < timeline.segments() && timeline.start(source + 1) + ticks <= start) {
          source++;
        }
        while (next < cuts.length && cuts[next] <= start) {
          next++;
        }
        begin(out, start, timeline, segment, source);
        if (next == cuts.length || !isWithin(timeline, segment, cuts[next])) {
          break;
        }
        start = cuts[next];
        out.extend(start);
      }
      out.endAs(timeline, segment, Math.max(start, timeline.stop(segment)));
    }
    return out.buildAs(timeline);
  }

  private boolean isSite() {
    return name.equals(Variable.SITE);
  }

  private boolean isDerived() {
    return slot < 0 && bit == 0 && !isSite();
  }

  private boolean changes(Timeline timeline, int segment) {
    return isSite()
        ? !Objects.equals(timeline.site(segment), timeline.site(segment - 1))
        : Double.compare(variable.value(timeline, segment), variable.value(timeline, segment - 1))
            != 0;
  }

  /** The half day that an outcome at entry is given is no real time, and is never cut. */
  private boolean isWithin(Timeline timeline, int segment, long time) {
    boolean runsOn =
        segment == timeline.segments() - 1
            && timeline.isOpen()
            && definition.followUp() == Definition.FollowUp.PASSIVE;
    return runsOn || time < timeline.outcomeTime(segment);
  }

  /** Begins a piece of a segment, in which this variable has its value of an earlier one. */
  private void begin(TimelineBuilder out, long time, Timeline timeline, int segment, int source) {
    double[] values = new double[timeline.slots() + (isDerived() ? 1 : 0)];
    for (int own = 0; own < timeline.slots(); own++) {
      values[own] = timeline.value(own == slot ? source : segment, own);
    }
    if (isDerived()) {
      values[timeline.slots()] = variable.value(timeline, source);
    }
    out.after((timeline.outcomesBefore(segment) & ~bit) | (timeline.outcomesBefore(source) & bit));
    out.begin(time, values, timeline.site(isSite() ? source : segment));
  }
}

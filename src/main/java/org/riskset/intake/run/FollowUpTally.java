package org.riskset.intake.run;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.RowCursor;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.intake.result.FileSummary;
import org.riskset.stats.RiskTable;

/**
 * Sums up the follow-up of a file's patients. Under passive follow-up, a patient who is still at
 * risk is followed to the latest date among them.
 */
final class FollowUpTally {
  private final Definition definition;
  private final int[] outcomes;
  private final LongStream.Builder lengths = LongStream.builder();

  /**
   * For each patient who stays at risk until the cutoff, their length of follow-up minus the
   * cutoff.
   */
  private final LongStream.Builder openLengths = LongStream.builder();

  private final LongStream.Builder openOrigins = LongStream.builder();
  private final @Nullable RowCursor cursor;

  /** By time since the origin: how many rows start, and how many stop with each status. */
  private final Map<Long, int[]> counts = new HashMap<>();

  private long latest = Long.MIN_VALUE;

  FollowUpTally(Definition definition, boolean withCurve) {
    this.definition = definition;
    outcomes = new int[definition.outcomes().size()];
    Endpoint first = Endpoint.of(definition, null, null, false);
    cursor = withCurve ? new RowCursor(definition, first, RowCursor.NO_CUTOFF) : null;
  }

  void add(Timeline timeline) {
    int last = timeline.segments() - 1;
    long length = 0;
    for (int segment = 0; segment <= last; segment++) {
      length += timeline.stop(segment) - timeline.start(segment);
      for (int bits = timeline.outcomes(segment); bits != 0; bits &= bits - 1) {
        outcomes[Integer.numberOfTrailingZeros(bits)]++;
      }
    }
    // Remove the half day that was added to an outcome at entry, since the file does not have it.
    length -= Math.max(0, timeline.stop(last) - timeline.latest());
    latest = Math.max(latest, timeline.latest());
    if (definition.followUp() == Definition.FollowUp.PASSIVE && timeline.isOpen()) {
      openLengths.add(length - timeline.latest());
    } else {
      lengths.add(length);
    }
    if (cursor != null) {
      addRows(cursor, timeline);
    }
  }

  private void addRows(RowCursor rows, Timeline timeline) {
    long origin = timeline.origin();
    for (rows.rewind(); rows.next(timeline); ) {
      at(rows.start() - origin)[0]++;
      if (rows.stop() == RowCursor.NO_CUTOFF) {
        openOrigins.add(origin);
      } else {
        at(rows.stop() - origin)[rows.status() == Endpoint.EVENT ? 2 : 1]++;
      }
    }
  }

  private int[] at(long time) {
    return counts.computeIfAbsent(time, none -> new int[3]);
  }

  FileSummary summary() {
    long[] sorted =
        LongStream.concat(lengths.build(), openLengths.build().map(length -> length + latest))
            .sorted()
            .toArray();
    Map<String, Integer> named = new LinkedHashMap<>();
    definition.outcomeNames().forEach(name -> named.put(name, outcomes[named.size()]));
    int size = sorted.length;
    return size == 0
        ? FileSummary.empty(named, definition.unit())
        : new FileSummary(
            size,
            named,
            definition.unit(),
            span(sorted[0]),
            span(sorted[(size - 1) / 2] / 2 + sorted[size / 2] / 2),
            span(sorted[size - 1]));
  }

  private double span(long ticks) {
    return definition.span(ticks, definition.unit());
  }

  /**
   * Builds the first outcome's risk table, in time since the origin. Other terminal outcomes
   * censor.
   */
  RiskTable riskTable() {
    openOrigins.build().forEach(origin -> at(latest - origin)[1]++);
    List<Long> times = counts.keySet().stream().sorted().toList();
    int[][] columns = new int[3][times.size()];
    for (int i = 0; i < times.size(); i++) {
      int[] here = at(times.get(i));
      // A stop and a start at the same time cancel out. This also removes rows of zero length.
      int continuing = Math.min(here[0], here[1]);
      columns[0][i] = here[0] - continuing;
      columns[1][i] = here[1] - continuing;
      columns[2][i] = here[2];
    }
    return RiskTable.of(
        times.stream().mapToDouble(this::span).toArray(),
        columns[0],
        new int[][] {columns[2]},
        columns[1]);
  }
}

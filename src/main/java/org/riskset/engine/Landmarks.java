package org.riskset.engine;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.base.Words;
import org.riskset.method.curve.CurveGroup;
import org.riskset.method.curve.Curves;
import org.riskset.result.chart.TimeTicks;
import org.riskset.rows.select.Selection;

/** Suggests a landmark for curves whose patients move between the groups. */
public final class Landmarks {
  /** How many times the range of follow-up is halved in the search for round times. */
  private static final int HALVINGS = 5;

  private Landmarks() {}

  /** Whether a landmark would fix the groups of this answer. */
  public static boolean wouldHelp(Answer answer) {
    return answer.warnings().stream()
            .anyMatch(warning -> warning.message().template().equals(Curves.MOVING_GROUPS))
        && answer.used(CommonParameters.SCALE).orElseThrow() != Selection.Scale.STATE;
  }

  /**
   * Finds the earliest round time at which the smallest group is at its largest. It reads only the
   * numbers at risk that the answer shows, so there is none if it shows none.
   */
  public static Optional<Double> suggest(Answer answer) {
    List<NavigableMap<Double, Double>> groups =
        answer.result().groups().stream()
            .filter(group -> group.heading().shown())
            .map(
                group ->
                    group instanceof CurveGroup curve
                        ? atRisk(curve)
                        : new TreeMap<Double, Double>())
            .toList();
    if (groups.isEmpty() || groups.stream().anyMatch(Map::isEmpty)) {
      return Optional.empty();
    }
    double first = groups.stream().mapToDouble(NavigableMap::firstKey).min().orElseThrow();
    double last = groups.stream().mapToDouble(NavigableMap::lastKey).max().orElseThrow();
    String unit = Words.of(answer.used(CommonParameters.UNIT).orElseThrow());
    double start = answer.used(CommonParameters.FROM).orElse(first);
    return IntStream.rangeClosed(0, HALVINGS)
        .mapToObj(halving -> TimeTicks.upTo(first, first + (last - first) / (1 << halving), unit))
        .flatMap(List::stream)
        .filter(time -> time > start && smallest(groups, time) > 0)
        .min(
            Comparator.<Double>comparingDouble(time -> -smallest(groups, time))
                .thenComparing(Comparator.naturalOrder()));
  }

  private static NavigableMap<Double, Double> atRisk(CurveGroup group) {
    NavigableMap<Double, Double> counts = new TreeMap<>();
    group.underAxis().forEach(at -> counts.put(at.time(), (double) at.atRisk()));
    group.table().stream()
        .filter(row -> !Double.isNaN(row.atRisk()))
        .forEach(row -> counts.put(row.time(), row.atRisk()));
    return counts;
  }

  /** Between two counts, a group is taken to have the lesser. */
  private static double smallest(List<NavigableMap<Double, Double>> groups, double time) {
    return groups.stream()
        .flatMap(counts -> Stream.of(counts.floorEntry(time), counts.ceilingEntry(time)))
        .mapToDouble(count -> count == null ? 0 : count.getValue())
        .min()
        .orElse(0);
  }
}

package org.riskset.rows.tally;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;
import org.riskset.stats.RiskTable;
import org.riskset.stats.Sorted;

/**
 * For each group, stratum and time, the counts that enter, are censored, and fail by each cause.
 * Reading it costs one pass over the distinct times, however many patients there are.
 */
public final class RiskTally extends Tally {
  /** The plan's first {@code by} columns make the groups, and the rest the strata. */
  public record Of(int by) implements Kind<RiskTally> {
    @Override
    public RiskTally create(Definition definition, Plan plan) {
      return new RiskTally(definition, plan, by);
    }
  }

  /**
   * A group with its number of patients and its table. A patient counts in every group that they
   * pass through.
   */
  public record Arm(Group group, int patients, RiskTable table) {}

  /** The groups that have patients, and for each stratum their tables in the same order. */
  public record Tables(List<Arm> arms, List<List<RiskTable>> strata) {}

  private static final int ENTERED = 0;

  /** Of the rows that enter, those that are a patient's first in their group. */
  private static final int JOINED = 1;

  private static final int CENSORED = 2;
  private static final int FAILED = 3;
  private static final long MOST_CELLS = 2_000_000;

  private final List<Variable> categories;
  private final int by;
  private final int competing;
  private final int causes;
  private final CountTable times;

  private final double[] key;

  private RiskTally(Definition definition, Plan plan, int by) {
    this.by = by;
    categories = plan.variables(definition);
    competing = plan.selection().competing();
    causes = 1 + Integer.bitCount(competing);
    key = new double[categories.size() + 1];
    times = new CountTable(key.length, FAILED + causes);
  }

  @Override
  void add(Selector selector, Timeline recorded, PatientRows rows, int weight) {
    int time = categories.size();
    for (int row = 0; row < rows.size(); row++) {
      for (int column = 0; column < time; column++) {
        key[column] = rows.value(row, column);
      }
      key[time] = rows.start(row);
      int start = times.entry(key);
      times.addTo(start, ENTERED, weight);
      times.addTo(start, JOINED, rows.isFirstInGroup(row, by) ? weight : 0);
      key[time] = rows.stop(row);
      times.add(key, ending(rows, row), weight);
    }
  }

  /**
   * Returns the index of the count for how a row ends. Competing causes are numbered from 1, in
   * their declared order.
   */
  private int ending(PatientRows rows, int row) {
    return switch (rows.status(row)) {
      case Endpoint.CENSORED -> CENSORED;
      case Endpoint.EVENT -> FAILED;
      default -> FAILED + 1 + rows.placeOfCause(row, competing);
    };
  }

  @Override
  List<CountTable> tables() {
    return List.of(times);
  }

  public Tables read() {
    SortedMap<List<Integer>, Integer> sizes = new TreeMap<>(Group.ORDER);
    for (int entry : times.live()) {
      if (times.count(entry, JOINED) != 0) {
        sizes.merge(times.codes(entry, 0, by), times.count(entry, JOINED), Integer::sum);
      }
    }
    if (by == 0) {
      sizes.putIfAbsent(List.of(), 0);
    }
    Group.checkCount(sizes.size(), Group.MOST);
    List<List<RiskTable>> strata = strata(List.copyOf(sizes.keySet()));
    List<Arm> arms = new ArrayList<>();
    sizes.forEach(
        (codes, size) -> {
          List<RiskTable> own = strata.stream().map(groups -> groups.get(arms.size())).toList();
          arms.add(new Arm(Group.of(categories, codes), size, RiskTable.pool(own)));
        });
    return new Tables(arms, strata);
  }

  private List<List<RiskTable>> strata(List<List<Integer>> groups) {
    Map<List<Integer>, Map<List<Integer>, List<Integer>>> entries = new HashMap<>();
    for (int entry : times.live()) {
      entries
          .computeIfAbsent(times.codes(entry, by, categories.size()), stratum -> new HashMap<>())
          .computeIfAbsent(times.codes(entry, 0, by), group -> new ArrayList<>())
          .add(entry);
    }
    if (entries.isEmpty()) {
      entries.put(List.of(), Map.of());
    }
    if ((long) entries.size() * groups.size() > MOST_CELLS) {
      throw Refusal.invalid("There are too many strata for this many groups. Use fewer of either.");
    }
    return entries.entrySet().stream()
        .sorted(Map.Entry.comparingByKey(Group.ORDER))
        .map(s -> groups.stream().map(g -> table(s.getValue().getOrDefault(g, List.of()))).toList())
        .toList();
  }

  private RiskTable table(List<Integer> entries) {
    int time = categories.size();
    double[] sorted = entries.stream().mapToDouble(e -> times.key(e, time)).sorted().toArray();
    int[][] counts = new int[FAILED + causes][sorted.length];
    for (int entry : entries) {
      int index = Sorted.countBelow(sorted, times.key(entry, time));
      for (int count = 0; count < counts.length; count++) {
        counts[count][index] = times.count(entry, count);
      }
    }
    return RiskTable.of(
        sorted,
        counts[ENTERED],
        Arrays.copyOfRange(counts, FAILED, counts.length),
        counts[CENSORED]);
  }
}

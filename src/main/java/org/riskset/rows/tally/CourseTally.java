package org.riskset.rows.tally;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;
import org.riskset.stats.RiskTable;
import org.riskset.stats.SurvivalRows;

/**
 * Counts what a summary needs from each patient: the group and covariates of their first row, when
 * each outcome first happened, and how their follow-up ended.
 */
public final class CourseTally extends Tally {
  /** Identifies this tally, which has no parameters. */
  public record Of() implements Kind<CourseTally> {
    @Override
    public CourseTally create(Definition definition, Plan plan) {
      return new CourseTally(definition, plan.columns().size());
    }

    @Override
    public boolean readsTimelines() {
      return true;
    }
  }

  /** A number of patients, and for each outcome the times at which they first had it. */
  public record Outcomes(int patients, List<Frequencies> times) {}

  /** A covariate's known values among all the patients, and among those with each outcome. */
  public record Values(Frequencies all, List<Frequencies> byOutcome) {}

  /**
   * A copy of the counts.
   *
   * @param covariates each covariate's values, in the declared order
   * @param reversed the table for the reverse Kaplan-Meier curve: lengths of follow-up, with
   *     unresolved follow-up as the event
   */
  public record Courses(
      Outcomes all,
      SortedMap<List<Integer>, Outcomes> groups,
      List<Values> covariates,
      RiskTable reversed,
      double personTime) {}

  private static final int ENDED = 0;
  private static final int UNRESOLVED = 1;
  private static final int STOPS_LESS_STARTS = 2;

  private final List<Variable> variables;
  private final int outcomes;
  private final int terminal;
  private final int by;
  private final CountTable patients;
  private final CountTable firsts;
  private final CountTable values;
  private final CountTable times = new CountTable(1, 3);
  private final double[] groupAndTime;
  private final double[] key = new double[2];

  private CourseTally(Definition definition, int by) {
    this.by = by;
    variables = Variable.covariates(definition);
    outcomes = definition.outcomes().size();
    terminal = definition.terminalOutcomes();
    groupAndTime = new double[by + 1];
    patients = new CountTable(by, 1);
    firsts = new CountTable(by + 1, outcomes);
    values = new CountTable(2, outcomes + 1);
  }

  @Override
  void add(Selector selector, Timeline recorded, PatientRows rows, int weight) {
    if (rows.size() == 0) {
      return;
    }
    Timeline timeline = selector.placed(recorded);
    Arrays.setAll(groupAndTime, column -> column < by ? rows.value(0, column) : 0);
    patients.add(groupAndTime, 0, weight);
    int had = 0;
    for (int row = 0; row < rows.size(); row++) {
      int fresh = rows.outcomes(row, timeline) & ~had;
      had |= fresh;
      groupAndTime[by] = rows.stop(row);
      addEach(firsts, groupAndTime, fresh, weight);
      addTime(sinceEntry(rows, rows.start(row)), STOPS_LESS_STARTS, -weight);
      addTime(sinceEntry(rows, rows.stop(row)), STOPS_LESS_STARTS, weight);
    }
    int last = rows.size() - 1;
    boolean ended =
        rows.status(last) != Endpoint.CENSORED || (rows.outcomes(last, timeline) & terminal) != 0;
    addTime(sinceEntry(rows, rows.stop(last)), ended ? ENDED : UNRESOLVED, weight);
    for (int index = 0; index < variables.size(); index++) {
      key[0] = index;
      key[1] = variables.get(index).value(timeline, rows.valuesIn(0));
      if (!Double.isNaN(key[1])) {
        values.add(key, outcomes, weight);
        addEach(values, key, had, weight);
      }
    }
  }

  /**
   * Returns the time since the patient's first row, on any scale. Rounding keeps equal lengths
   * tied.
   */
  private static double sinceEntry(PatientRows rows, double time) {
    return Math.rint((time - rows.start(0)) * 1e9) / 1e9;
  }

  private static void addEach(CountTable table, double[] key, int outcomeBits, int weight) {
    for (int bits = outcomeBits; bits != 0; bits &= bits - 1) {
      table.add(key, Integer.numberOfTrailingZeros(bits), weight);
    }
  }

  private void addTime(double time, int count, int weight) {
    key[0] = time;
    times.add(key, count, weight);
  }

  @Override
  List<CountTable> tables() {
    return List.of(patients, firsts, values, times);
  }

  public Courses read() {
    SortedMap<List<Integer>, Outcomes> groups = new TreeMap<>(Group.ORDER);
    for (int entry : patients.live()) {
      groups.put(
          patients.codes(entry, 0, by),
          new Outcomes(patients.count(entry, 0), oneForEachOutcome()));
    }
    Group.checkCount(groups.size(), Group.MOST);
    Outcomes all =
        new Outcomes(
            groups.values().stream().mapToInt(Outcomes::patients).sum(), oneForEachOutcome());
    for (int entry : firsts.live()) {
      spread(firsts, entry, by, all.times());
      spread(firsts, entry, by, requireNonNull(groups.get(firsts.codes(entry, 0, by))).times());
    }
    List<Values> covariates =
        variables.stream()
            .map(variable -> new Values(new Frequencies(), oneForEachOutcome()))
            .toList();
    for (int entry : values.live()) {
      Values own = covariates.get((int) values.key(entry, 0));
      own.all().add(values.key(entry, 1), values.count(entry, outcomes));
      spread(values, entry, 1, own.byOutcome());
    }
    Frequencies ends = new Frequencies();
    Arrays.stream(times.live())
        .forEach(entry -> ends.add(times.key(entry, 0), times.count(entry, STOPS_LESS_STARTS)));
    return new Courses(all, groups, covariates, reversed(), ends.sum());
  }

  private List<Frequencies> oneForEachOutcome() {
    return Stream.generate(Frequencies::new).limit(outcomes).toList();
  }

  private void spread(CountTable table, int entry, int part, List<Frequencies> byOutcome) {
    for (int outcome = 0; outcome < outcomes; outcome++) {
      byOutcome.get(outcome).add(table.key(entry, part), table.count(entry, outcome));
    }
  }

  private RiskTable reversed() {
    int[] cells =
        Arrays.stream(times.live())
            .flatMap(entry -> IntStream.of(2 * entry + ENDED, 2 * entry + UNRESOLVED))
            .filter(cell -> times.count(cell / 2, cell % 2) > 0)
            .toArray();
    double[] stops = Arrays.stream(cells).mapToDouble(cell -> times.key(cell / 2, 0)).toArray();
    double[] starts = new double[stops.length];
    Arrays.fill(starts, Math.min(0, Arrays.stream(stops).min().orElse(0) - 1));
    return RiskTable.of(
        SurvivalRows.of(
            starts,
            stops,
            Arrays.stream(cells).map(cell -> cell % 2).toArray(),
            Arrays.stream(cells).map(cell -> times.count(cell / 2, cell % 2)).toArray(),
            new int[stops.length]));
  }
}

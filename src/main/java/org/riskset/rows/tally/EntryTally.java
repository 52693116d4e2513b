package org.riskset.rows.tally;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;

/** Counts each group's patients by the values of some variables in their first row. */
public final class EntryTally extends Tally {
  /** Identifies the tally of these variables. The plan's columns make the groups. */
  public record Of(List<String> variables) implements Kind<EntryTally> {
    @Override
    public EntryTally create(Definition definition, Plan plan) {
      return new EntryTally(
          variables.stream().map(name -> plan.variable(definition, name)).toList(),
          plan.columns().size());
    }

    @Override
    public boolean readsTimelines() {
      return true;
    }
  }

  /** A group's counts, and the known values of each variable. */
  public record Entries(int patients, int events, List<Frequencies> values) {}

  private static final int PATIENTS = 0;
  private static final int EVENTS = 1;

  private final List<Variable> variables;
  private final int by;
  private final CountTable groups;
  private final CountTable values;

  /** The group's levels, then a variable's index, then its value. */
  private final double[] key;

  private EntryTally(List<Variable> variables, int by) {
    this.variables = variables;
    this.by = by;
    groups = new CountTable(by, 2);
    values = new CountTable(by + 2, 1);
    key = new double[by + 2];
  }

  @Override
  void add(Selector selector, Timeline recorded, PatientRows rows, int weight) {
    if (rows.size() == 0) {
      return;
    }
    Arrays.setAll(key, column -> column < by ? rows.value(0, column) : 0);
    groups.add(key, PATIENTS, weight);
    for (int row = 0; row < rows.size(); row++) {
      if (rows.status(row) == Endpoint.EVENT) {
        groups.add(key, EVENTS, weight);
      }
    }
    Timeline timeline = selector.placed(recorded);
    for (int index = 0; index < variables.size(); index++) {
      key[by] = index;
      key[by + 1] = variables.get(index).value(timeline, rows.valuesIn(0));
      if (!Double.isNaN(key[by + 1])) {
        values.add(key, 0, weight);
      }
    }
  }

  @Override
  List<CountTable> tables() {
    return List.of(groups, values);
  }

  /** Returns a copy of the counts, by each group's level codes. */
  public SortedMap<List<Integer>, Entries> read() {
    int[] live = groups.live();
    Group.checkCount(live.length, Group.MOST);
    SortedMap<List<Integer>, Entries> read = new TreeMap<>(Group.ORDER);
    for (int entry : live) {
      read.put(
          groups.codes(entry, 0, by),
          new Entries(
              groups.count(entry, PATIENTS),
              groups.count(entry, EVENTS),
              Stream.generate(Frequencies::new).limit(variables.size()).toList()));
    }
    for (int entry : values.live()) {
      requireNonNull(read.get(values.codes(entry, 0, by)))
          .values()
          .get((int) values.key(entry, by))
          .add(values.key(entry, by + 1), values.count(entry, 0));
    }
    return read;
  }
}

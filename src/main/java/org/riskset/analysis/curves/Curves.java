package org.riskset.analysis.curves;

import static org.riskset.cohort.Message.quote;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.riskset.analysis.Grid;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.analysis.Table;
import org.riskset.analysis.Warning;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.stats.RiskTable;

/** What the entries that give a curve for each group have in common. */
public final class Curves {
  public static final Parameter<List<Double>> TIMES =
      Parameter.numbers(
          "times",
          Parameter.Range.ANY,
          Message.of("The times to report. By default, each at which something happens."));

  static final Table.Source TABLE = new Table.Source("groups/table", Message.of("Curve"));
  static final Table.Source GROUPS = new Table.Source("groups", Message.of("Groups"));

  /** A result that is nothing but its groups. */
  public record Groups<G>(List<G> groups) {}

  /** A group with its table, and nothing more. */
  record Curve<R>(@JsonUnwrapped Heading heading, List<R> table) {}

  /** Those at risk at a time, and how many have left since the row before. */
  record Counts(double time, int atRisk, int events, int competing, int censored) {
    /** For a method of one event, which censors at the others. */
    Single single() {
      return new Single(time, atRisk, events, censored + competing);
    }
  }

  record Single(double time, int atRisk, int events, int censored) {}

  private Curves() {}

  static List<RiskTally.Arm> arms(Study study) {
    List<RiskTally.Arm> arms = study.groups(study.grouping());
    if (!study.totals().varying().isEmpty()) {
      study.warn(
          Warning.Code.INTERPRETATION,
          "Patients move between the groups of %s, so a curve describes no fixed set of patients.",
          String.join(", ", study.totals().varying()));
    }
    return arms;
  }

  /** The arms, having checked that their tables are not too long. */
  static List<RiskTally.Arm> armsWithTables(Study study) {
    List<RiskTally.Arm> arms = arms(study);
    Table.checkSize(
        arms.stream().mapToLong(arm -> times(study, arm.table()).size()).sum(),
        Message.of("Choose the times to report with times=."));
    return arms;
  }

  private static List<Double> times(Study study, RiskTable table) {
    return study
        .arguments()
        .find(TIMES)
        .orElseGet(
            () ->
                IntStream.range(0, table.size())
                    .filter(i -> table.leaving(i) > 0)
                    .mapToObj(table::time)
                    .toList());
  }

  static <R> List<R> rows(Study study, RiskTable table, Function<Counts, R> row) {
    return rows(study, times(study, table), table, row);
  }

  static <R> List<R> rows(
      Study study, List<Double> times, RiskTable table, Function<Counts, R> row) {
    List<R> rows = new ArrayList<>();
    int next = 0;
    for (double time : times) {
      int events = 0;
      int competing = 0;
      int censored = 0;
      for (; next < table.size() && table.time(next) <= time; next++) {
        events += table.events(next);
        competing += table.competing(next);
        censored += table.censored(next);
      }
      rows.add(
          row.apply(
              new Counts(
                  time,
                  table.atRiskAt(time, study.selection().from()),
                  events,
                  competing,
                  censored)));
    }
    return rows;
  }

  static void warnOfEmptyRiskSet(Study study, RiskTally.Arm arm) {
    study.warn(
        Warning.Code.EMPTY_RISK_SET,
        "In group %s everyone at risk failed before others had entered, so the curve says nothing of later times. Start later, with from=.",
        quote(arm.group().name()));
  }

  public static void warnOfCompeting(Study study) {
    if (study.totals().competing() > 0) {
      study.warn(
          Warning.Code.COMPETING_RISKS,
          "Competing outcomes are censored, so 1 minus this curve overstates risk. cumulative-incidence allows for them.");
    }
  }

  public static void refuseRecurrent(Study study) {
    if (study.selection().endpoint().recurrent()) {
      throw Refusal.invalid(
          "This method is about a patient's first event. For recurrent events use nelson-aalen, rates or cox.");
    }
  }

  /** Each arm's curve, with its counts at the round times under a chart's axis. */
  static <G> Groups<Counted<G>> counted(
      Study study, List<RiskTally.Arm> arms, Function<RiskTally.Arm, G> curve) {
    List<RiskTable> tables =
        arms.stream().map(RiskTally.Arm::table).filter(table -> table.size() > 0).toList();
    double first = tables.stream().mapToDouble(table -> table.time(0)).min().orElse(0);
    double last = tables.stream().mapToDouble(RiskTable::lastTime).max().orElse(0);
    List<Double> ticks =
        Grid.covering(first, last, Grid.roundStep(last - first, 8)).stream()
            .filter(tick -> tick <= last)
            .toList();
    return new Groups<>(
        arms.stream()
            .map(
                arm ->
                    new Counted<>(
                        curve.apply(arm), rows(study, ticks, arm.table(), Function.identity())))
            .toList());
  }

  record Counted<G>(@JsonUnwrapped G curve, List<Counts> numbersAtRisk) {}
}

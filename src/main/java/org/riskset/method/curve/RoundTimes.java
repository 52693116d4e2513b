package org.riskset.method.curve;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.result.Table;
import org.riskset.result.shape.Shown;

/** Shortens a long curve's table for print, to the round times under its chart's axis. */
public final class RoundTimes {
  private static final int MOST_STEPS = 30;

  /** A curve's value at a round time. It has an outcome only if it is a competing outcome's. */
  public record Row(
      @Shown(as = Shown.Style.GROUP) String group,
      @Shown(as = Shown.Style.OUTCOME) @Nullable String outcome,
      @Shown(as = Shown.Style.TIME) double time,
      int atRisk,
      double estimate,
      double lower,
      double upper) {}

  private RoundTimes() {}

  /** The table as it is, or shortened if it is the groups' curves. */
  public static Table printed(Table table, Presentation in, List<? extends CurveGroup> groups) {
    return table.name().equals(Curves.TABLE.name())
        ? shortened(table, in, groups.stream().flatMap(group -> rows(group, null, group.table())))
        : table;
  }

  /** The rows in place of the table's, unless it is short or its times were chosen. */
  public static Table shortened(Table table, Presentation in, Stream<Row> rows) {
    return shortens(table.rows().size(), in)
        ? Table.of(table.name(), table.title(), Row.class, rows.toList())
        : table;
  }

  /** Whether a table of this many rows is shortened. */
  public static boolean shortens(int rows, Presentation in) {
    return rows > MOST_STEPS && in.find(Curves.TIMES).isEmpty();
  }

  public static Stream<Row> rows(
      CurveGroup group, @Nullable String outcome, List<? extends CurveRow> curve) {
    return group.underAxis().stream()
        .flatMap(
            round ->
                CurveFindings.rowAt(curve, round.time())
                    .map(CurveRow::value)
                    .map(
                        at ->
                            new Row(
                                group.heading().group(),
                                outcome,
                                round.time(),
                                round.atRisk(),
                                at.estimate(),
                                at.lower(),
                                at.upper()))
                    .stream());
  }
}

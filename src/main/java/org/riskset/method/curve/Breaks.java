package org.riskset.method.curve;

import java.util.List;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.result.Table;
import org.riskset.result.chart.Grid;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.RiskTable;

/** The intervals of a life table or of rates. */
public final class Breaks {
  public static final Parameter<List<Double>> BREAKS =
      Parameter.numbers(
          "breaks",
          Parameter.Range.ANY,
          Message.of("The times at which the intervals start and end."));
  public static final Parameter<Double> WIDTH =
      Parameter.number(
          "width",
          Parameter.Range.POSITIVE,
          Message.of("The length of equal intervals, in place of breaks."));

  private static final int USUAL_INTERVALS = 12;

  private Breaks() {}

  public static boolean areGiven(AnalysisContext context) {
    return context.arguments().has(BREAKS) || context.arguments().has(WIDTH);
  }

  /**
   * Returns the breaks, which all groups share. By default there are about a dozen round intervals.
   */
  public static double[] of(AnalysisContext context, List<RiskTally.Arm> arms) {
    Arguments arguments = context.arguments();
    Message remedy = Message.of("Use fewer, wider intervals.");
    List<Double> breaks;
    if (arguments.has(BREAKS)) {
      breaks = context.get(BREAKS);
      if (arguments.has(WIDTH) || breaks.size() < 2) {
        throw Refusal.invalid("Give either two or more breaks, or a width.");
      }
    } else {
      List<RiskTable> tables =
          arms.stream().map(RiskTally.Arm::table).filter(table -> table.size() > 0).toList();
      CalendarBreaks calendar = new CalendarBreaks(context);
      double first =
          calendar.nominal(tables.stream().mapToDouble(table -> table.time(0)).min().orElse(0));
      double last =
          calendar.nominal(tables.stream().mapToDouble(RiskTable::lastTime).max().orElse(0));
      double width = arguments.find(WIDTH).orElse(Grid.roundStep(last - first, USUAL_INTERVALS));
      Table.checkSize((long) ((last - first) / width), remedy);
      breaks = Grid.covering(first, last, width);
    }
    Table.checkSize((long) arms.size() * (breaks.size() - 1), remedy);
    return breaks.stream().mapToDouble(Double::doubleValue).toArray();
  }
}

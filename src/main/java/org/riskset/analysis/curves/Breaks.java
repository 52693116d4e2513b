package org.riskset.analysis.curves;

import java.util.List;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Grid;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Study;
import org.riskset.analysis.Table;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.stats.RiskTable;

/** The intervals of a life table or of rates. */
final class Breaks {
  static final Parameter<List<Double>> BREAKS =
      Parameter.numbers(
          "breaks",
          Parameter.Range.ANY,
          Message.of("The times at which the intervals start and end."));
  static final Parameter<Double> WIDTH =
      Parameter.number(
          "width",
          Parameter.Range.POSITIVE,
          Message.of("The length of equal intervals, in place of breaks."));

  private static final int USUAL_INTERVALS = 12;

  private Breaks() {}

  static boolean areGiven(Study study) {
    return study.arguments().has(BREAKS) || study.arguments().has(WIDTH);
  }

  /** The same for every group. Without either parameter, about a dozen of a round width. */
  static double[] of(Study study, List<RiskTally.Arm> arms) {
    Arguments arguments = study.arguments();
    Message remedy = Message.of("Use fewer, wider intervals.");
    List<Double> breaks;
    if (arguments.has(BREAKS)) {
      breaks = study.get(BREAKS);
      if (arguments.has(WIDTH) || breaks.size() < 2) {
        throw Refusal.invalid("Give either two or more breaks, or a width.");
      }
    } else {
      List<RiskTable> tables =
          arms.stream().map(RiskTally.Arm::table).filter(table -> table.size() > 0).toList();
      CalendarBreaks calendar = new CalendarBreaks(study);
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

package org.riskset.render.figure;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.language.Language;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.PeriodCounts;

/** The periods of a surveillance answer that is not divided into groups. */
public record Calendar(Chart.Periods chart, List<PeriodCounts> rows) {
  /** Empty if the answer has nobody, is withheld, or is divided. */
  public static Optional<Calendar> of(Answer answer, Language language) {
    return answer.result().chart(new Presentation(answer, language)).stream()
        .flatMap(
            chart -> chart instanceof Chart.Periods periods ? Stream.of(periods) : Stream.empty())
        .filter(periods -> periods.groups().size() == 1)
        .map(periods -> new Calendar(periods, periods.groups().get(0).periods()))
        .findFirst();
  }

  List<PeriodCounts> completeRows() {
    return rows.stream().filter(PeriodCounts::isComplete).toList();
  }

  /** The last day of a whole period. */
  LocalDate end(PeriodCounts row) {
    LocalDate start = row.period();
    return switch (chart.period()) {
      case "day" -> start;
      case "week" -> start.plusDays(6);
      default -> start.plusMonths(1).minusDays(1);
    };
  }

  /** The last day of the last complete period, if there is one. */
  public Optional<LocalDate> lastCompleteDay() {
    return completeRows().stream().reduce((earlier, later) -> later).map(this::end);
  }
}

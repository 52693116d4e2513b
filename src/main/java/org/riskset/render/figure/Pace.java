package org.riskset.render.figure;

import java.time.LocalDate;
import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.chart.PeriodCounts;

/** The length of the period that a headline figure counts, and compares with the one before. */
public enum Pace {
  DAY,
  WEEK,
  MONTH,
  /** The 365 days to the end of a month, for a cohort whose months are too small to compare. */
  YEAR;

  private static final int MONTHS_OF_AN_OUTBREAK = 6;
  private static final int ENTRIES_OF_A_BUSY_MONTH = 20;

  /**
   * Chooses a pace for a cohort without a population.
   *
   * @param yearly the undivided answer to {@link #YEAR}'s question
   */
  public static Pace suiting(Answer yearly, Language language) {
    List<PeriodCounts> months =
        Calendar.of(yearly, language).map(Calendar::completeRows).orElse(List.of());
    if (months.size() < MONTHS_OF_AN_OUTBREAK) {
      return WEEK;
    }
    double lastYear = months.get(months.size() - 1).windowEntries().value();
    return months.size() < 12 || lastYear >= 12 * ENTRIES_OF_A_BUSY_MONTH ? MONTH : YEAR;
  }

  /** The surveillance question that has this pace's counts. */
  public String question() {
    return switch (this) {
      case DAY -> "surveillance?period=day";
      case WEEK -> "surveillance?period=week";
      case MONTH -> "surveillance?period=month";
      case YEAR -> "surveillance?period=month&window=365";
    };
  }

  /** The days that a map counts over: the fortnight of the usual incidence, or longer. */
  public int window() {
    return this == YEAR ? 365 : this == MONTH ? 28 : 14;
  }

  /** How many rows of the answer lie between a period and the one before. */
  int rowsBack() {
    return this == YEAR ? 12 : 1;
  }

  /** How many rows a trend has. */
  int rowsOfTrend() {
    return this == YEAR ? 36 : this == DAY ? 28 : 12;
  }

  Message period(LocalDate start, LocalDate end) {
    return switch (this) {
      case DAY -> Message.of("On %s", end);
      case WEEK -> Message.of("Week to %s", end);
      case MONTH -> Message.of("%s to %s", start, end);
      case YEAR -> Message.of("365 days to %s", end);
    };
  }

  Message before() {
    return switch (this) {
      case DAY -> Message.of("the day before");
      case WEEK -> Message.of("the week before");
      case MONTH -> Message.of("the month before");
      case YEAR -> Message.of("the year before");
    };
  }
}

package org.riskset.format.column;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.format.Remedy;
import org.riskset.format.cell.DateText;
import org.riskset.format.cell.ReadOptions.DateOrder;

/** Works out whether a file's numeric dates have the day, the month or the year first. */
final class DateOrderEvidence {
  /** At least one date in this many must decide the order. Fewer could be typing errors. */
  private static final int ONE_IN = 20;

  private static final int MOST_NAMED = 20;

  /** The dates that fit one order. */
  private static final class Fit {
    int dates;
    int leastYear = Integer.MAX_VALUE;
    int mostYear;

    /** The number of dates that do not also fit the opposite order, and the first few of them. */
    int deciding;

    final List<DateDoubt.Cell> decidingCells = new ArrayList<>();

    int span() {
      return dates == 0 ? 0 : mostYear - leastYear;
    }
  }

  private final Fit dayFirst = new Fit();
  private final Fit monthFirst = new Fit();
  private final Fit yearFirst = new Fit();
  private int dates;
  private DateDoubt.@Nullable Cell first;

  /** The first cell that gives a different date in the other order. */
  private DateDoubt.@Nullable Cell firstAmbiguous;

  void see(Line line, int column, DateText text) {
    dates++;
    DateText.Reading dmy = text.readings().get(DateOrder.DMY);
    DateText.Reading mdy = text.readings().get(DateOrder.MDY);
    DateDoubt.Cell cell = new DateDoubt.Cell(line, column);
    count(dayFirst, dmy, mdy == null, cell);
    count(monthFirst, mdy, dmy == null, cell);
    count(yearFirst, text.readings().get(DateOrder.YMD), false, cell);
    first = first == null ? cell : first;
    if (firstAmbiguous == null && dmy != null && mdy != null && !dmy.equals(mdy)) {
      firstAmbiguous = cell;
    }
  }

  private static void count(
      Fit fit, DateText.@Nullable Reading reading, boolean decides, DateDoubt.Cell cell) {
    if (reading != null) {
      fit.dates++;
      fit.leastYear = Math.min(fit.leastYear, reading.year());
      fit.mostYear = Math.max(fit.mostYear, reading.year());
      if (decides && fit.deciding++ < MOST_NAMED) {
        fit.decidingCells.add(cell);
      }
    }
  }

  DateOrder likeliest() {
    return monthFirst.dates > dayFirst.dates ? DateOrder.MDY : DateOrder.DMY;
  }

  /** Returns the reason to distrust the likeliest order, if there is one. */
  Optional<DateDoubt> doubt() {
    Fit best = likeliest() == DateOrder.MDY ? monthFirst : dayFirst;
    Fit other = likeliest() == DateOrder.MDY ? dayFirst : monthFirst;
    // 20-03-15 also fits year-first, which is likelier if the years would lie closer together.
    boolean mayBeYearFirst =
        yearFirst.dates == dates && (best.dates < dates || yearFirst.span() < best.span());
    boolean tied = best.dates == other.dates && (firstAmbiguous != null || best.deciding > 0);
    if (first != null && (tied || mayBeYearFirst)) {
      return doubt(
          List.of(requireNonNullElse(firstAmbiguous, first)),
          Message.of(
              "The file's dates can be read in more than one order. Set format.dates to dmy, mdy or ymd."));
    }
    if (firstAmbiguous != null && ONE_IN * best.deciding < dates) {
      return doubt(
          best.decidingCells,
          Message.of(
              "Only %s of %s dates show whether the day or the month comes first, and they may be typing errors. Check them, and set format.dates to dmy or mdy.",
              best.deciding, dates));
    }
    if (firstAmbiguous != null && other.deciding > 1 && ONE_IN * other.deciding >= dates) {
      return doubt(
          other.decidingCells,
          Message.of(
              "The file has %s dates that must be day-first and %s that must be month-first, so the rest may be either. Write them all in one order, or set format.dates.",
              dayFirst.deciding, monthFirst.deciding));
    }
    return Optional.empty();
  }

  private static Optional<DateDoubt> doubt(List<DateDoubt.Cell> cells, Message why) {
    return Optional.of(new DateDoubt(Remedy.DATES, cells, why));
  }
}

package org.riskset.format.dataset.display;

import java.util.Locale;
import org.riskset.base.Numbers;
import org.riskset.format.CellType;

/** What a numeric variable's format says that its numbers stand for. */
public sealed interface Display {
  record Cell(String text, CellType type) {}

  /** Writes a value that is not missing. */
  Cell show(double value);

  /** Returns this display, or a finer one if this one would hide a part of the value. */
  default Display widenedFor(double value) {
    return this;
  }

  /**
   * A number, with all its decimals however few the format shows.
   *
   * @param digits the width to which a whole number is padded with zeros, or 0
   */
  record Figures(int digits) implements Display {
    public static final Figures UNPADDED = new Figures(0);

    private static final int MOST_DIGITS = 40;

    @Override
    public Cell show(double value) {
      String text = StoredNumbers.text(value);
      boolean padded =
          digits > text.length() && digits <= MOST_DIGITS && value >= 0 && Numbers.isWhole(value);
      return new Cell(
          padded ? "0".repeat(digits - text.length()) + text : text,
          Double.isFinite(value) ? CellType.NUMBER : CellType.TEXT);
    }
  }

  /** A date, or a date and time. */
  record Dates(TimeScale scale, Period period) implements Display {
    @Override
    public Cell show(double value) {
      CellType type =
          period == Period.DAY || period == Period.INSTANT ? CellType.DATE : CellType.TEXT;
      return scale
          .moment(value)
          .map(moment -> new Cell(period.text(moment), type))
          .orElseGet(() -> new Cell(StoredNumbers.text(value), CellType.TEXT));
    }

    @Override
    public Display widenedFor(double value) {
      return period == Period.DAY
              || scale.moment(value).filter(at -> !period.startsOn(at.toLocalDate())).isEmpty()
          ? this
          : new Dates(scale, Period.DAY);
    }
  }

  /** A time of day or a duration, stored in seconds and written as hours, minutes and seconds. */
  record Time() implements Display {
    @Override
    public Cell show(double value) {
      long milliseconds = Math.round(1000 * Math.abs(value));
      long seconds = milliseconds / 1000;
      String text =
          String.format(
              Locale.ROOT,
              "%s%02d:%02d:%02d.%03d",
              value < 0 ? "-" : "",
              seconds / 3600,
              seconds / 60 % 60,
              seconds % 60,
              milliseconds % 1000);
      return new Cell(text.replace(".000", ""), CellType.TEXT);
    }
  }

  /**
   * A day of a Stata business calendar. The calendar is not in the file, so its date is unknown.
   */
  record BusinessDays() implements Display {
    @Override
    public Cell show(double value) {
      return new Cell("%tb " + StoredNumbers.text(value), CellType.TEXT);
    }
  }
}

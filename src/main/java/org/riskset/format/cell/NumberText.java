package org.riskset.format.cell;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;

/** A cell's value if read with a decimal point, and with a decimal comma. Either may be NaN. */
public record NumberText(double withPoint, double withComma) {
  private static final Pattern GROUPED_FOR_POINT =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([,' \\u00A0\\u202F\\u2019])\\d{3}(\\1\\d{3}){0,5}(\\.\\d+)?");
  private static final Pattern GROUPED_FOR_COMMA =
      Pattern.compile(
          "[+-]?[1-9]\\d{0,2}([.' \\u00A0\\u202F\\u2019])\\d{3}(\\1\\d{3}){0,5}(,\\d+)?");
  private static final int SHORT = 15;
  private static final int LONGEST = 100;

  public static NumberText of(String cell) {
    NumberText plain = cell.length() <= SHORT ? plain(cell) : null;
    if (plain != null) {
      return plain;
    }
    String text = cell.length() > LONGEST ? "" : cell.replace('\u2212', '-');
    return new NumberText(read(text, '.', GROUPED_FOR_POINT), read(text, ',', GROUPED_FOR_COMMA));
  }

  /**
   * The fast path for most cells: digits with at most one mark, which cannot be a thousands
   * separator. Both operands of the division are exact, so it rounds as parsing would.
   */
  private static @Nullable NumberText plain(String cell) {
    long figures = 0;
    long divisor = 1;
    char mark = 0;
    for (int i = 0; i < cell.length(); i++) {
      char next = cell.charAt(i);
      if (next >= '0' && next <= '9') {
        figures = 10 * figures + (next - '0');
        divisor *= mark == 0 ? 1 : 10;
      } else if ((next == '.' || next == ',') && mark == 0 && i > 0) {
        mark = next;
      } else {
        return null;
      }
    }
    double value = (double) figures / (double) divisor;
    return cell.isEmpty() || divisor == 1000
        ? null
        : new NumberText(mark == ',' ? Double.NaN : value, mark == '.' ? Double.NaN : value);
  }

  private static double read(String text, char decimal, Pattern grouped) {
    Matcher groups = grouped.matcher(text);
    String plain = groups.matches() ? text.replace(groups.group(1), "") : text;
    if (decimal == ',' && plain.indexOf('.') >= 0) {
      return Double.NaN;
    }
    return Numbers.parse(plain.replace(decimal, '.')).orElse(Double.NaN);
  }

  public boolean isNumber() {
    return !Double.isNaN(withPoint) || !Double.isNaN(withComma);
  }

  /** Whether the two readings differ, as they do for 1.234. */
  public boolean isAmbiguous() {
    return !Double.isNaN(withPoint) && !Double.isNaN(withComma) && withPoint != withComma;
  }

  /** The one reading of a cell that is not ambiguous. */
  public double value() {
    return Double.isNaN(withPoint) ? withComma : withPoint;
  }
}

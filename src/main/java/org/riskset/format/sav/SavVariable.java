package org.riskset.format.sav;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.MissingCodes;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.ValueLabels;
import org.riskset.format.dataset.Variable;
import org.riskset.format.dataset.display.Display;
import org.riskset.format.dataset.display.Period;
import org.riskset.format.dataset.display.TimeScale;

/** A variable record, and what later records add to it. A case is a series of 8-byte slots. */
final class SavVariable {
  static final int SLOT = 8;

  /** The width of a record that only reserves a further slot for the string before it. */
  static final int CONTINUATION = -1;

  /** A longer string is stored as several variables, its segments. */
  static final int WIDEST_SEGMENT = 255;

  final int firstSlot;
  final RawText shortName;
  final RawText label;
  final List<RawText> missingTexts = new ArrayList<>();
  final List<ValueLabels> valueLabels = new ArrayList<>();
  RawText name;

  /** A string's bytes, or 0 for a number. */
  int width;

  private final int format;
  private final List<MissingCodes.Range> missingNumbers = new ArrayList<>();

  SavVariable(BinaryInput in, int firstSlot) throws IOException {
    this.firstSlot = firstSlot;
    width = in.int32();
    int labelled = in.int32();
    int missing = in.int32();
    require(width >= CONTINUATION && width <= WIDEST_SEGMENT, "A width is out of range");
    require(
        (labelled == 0 || labelled == 1) && missing >= -3 && missing <= 3,
        "A flag is out of range");
    format = in.int32();
    in.skip(Integer.BYTES); // The format for writing.
    shortName = in.text(SLOT);
    name = shortName;
    int length = labelled == 1 ? in.int32() : 0;
    label = in.text(length);
    in.skip(Math.floorMod(-length, Integer.BYTES));
    readMissing(in, missing);
  }

  /** A negative count means that the first two values are the ends of a range. */
  private void readMissing(BinaryInput in, int count) throws IOException {
    require(count >= 0 || (count < -1 && width == 0), "A range is not of two numbers");
    if (count < 0) {
      missingNumbers.add(new MissingCodes.Range(in.float64(), in.float64()));
    }
    for (int left = count < 0 ? -count - 2 : count; left > 0; left--) {
      if (width == 0) {
        double code = in.float64();
        missingNumbers.add(new MissingCodes.Range(code, code));
      } else {
        missingTexts.add(in.text(SLOT));
      }
    }
  }

  int slots() {
    return Math.max(1, (width + SLOT - 1) / SLOT);
  }

  Variable declared() {
    return new Variable(
        name,
        label,
        width == 0 ? Variable.DOUBLE : Variable.TEXT,
        display(),
        new MissingCodes(missingNumbers, missingTexts),
        valueLabels);
  }

  /** The format's bytes are its type, its width and its decimals. */
  private Display display() {
    return switch (format >> 16 & 0xFF) {
      // N
      case 16 -> new Display.Figures(format >> 8 & 0xFF);
      // DATE, DATETIME, ADATE, JDATE, EDATE, SDATE, YMDHMS
      case 20, 22, 23, 24, 38, 39, 41 -> new Display.Dates(TimeScale.SPSS_SECONDS, Period.DAY);
      // MOYR, QYR, WKYR
      case 28 -> new Display.Dates(TimeScale.SPSS_SECONDS, Period.MONTH);
      case 29 -> new Display.Dates(TimeScale.SPSS_SECONDS, Period.QUARTER);
      case 30 -> new Display.Dates(TimeScale.SPSS_SECONDS, Period.WEEK);
      // TIME, DTIME, MTIME
      case 21, 25, 40 -> new Display.Time();
      default -> Display.Figures.UNPADDED;
    };
  }
}

package org.riskset.format.cell;

import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.BadCell;
import org.riskset.format.CellType;
import org.riskset.format.Line;

/** Cells in which a spreadsheet shows an error in place of a value. */
public final class SpreadsheetErrors {
  /** Errors as a text file holds them, in English and Portuguese. A narrow column saves as ####. */
  private static final Pattern SAVED_AS_TEXT =
      Pattern.compile(
          "#(DIV/0!|N/[AD]|REF!|VAL(UE|OR)!|N[AO]ME\\?|N[UÚ]M!|NUL[LO]!|SPILL!|#{2,})|Err:5\\d\\d");

  private SpreadsheetErrors() {}

  public static boolean isOne(String cell) {
    return (cell.startsWith("#") || cell.startsWith("Err:"))
        && SAVED_AS_TEXT.matcher(cell).matches();
  }

  /** Refuses an error, or a formula whose value was not saved. */
  public static void check(Line line, int column) {
    if (line.type(column) == CellType.UNCALCULATED) {
      throw Refusal.invalid(
          "It is a formula with no saved value. Open the workbook in a spreadsheet, and save it again as xlsx.");
    }
    if (line.type(column) == CellType.ERROR || isOne(line.cell(column))) {
      throw BadCell.perhapsMissing(
          Message.of("It is a spreadsheet's error, and not a value. Mend the formula."));
    }
  }
}

package org.riskset.format.header;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.format.Line;
import org.riskset.format.Spelling;
import org.riskset.format.cell.Measurement;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.cell.SpreadsheetErrors;

/** A row under the header that gives each column's unit or form, such as kg or (dd/mm/yyyy). */
public final class UnitsRow {
  private static final Pattern BRACKETED = Pattern.compile("[(\\[](.*)[)\\]]");
  private static final Pattern UNIT =
      Pattern.compile(
          "[kmcdnpμu]?(g|l|m|mol|eq|u|ui|iu)[23]?|.*[/%°].*|([dmya]{2,4}[-. ]?){3}|lbs?|mm ?hg|bpm|gy|k?cal|kpa|hours?|horas?|h|min|s|dates?|datas?|units?|unidades?|id|text|texto|n|no|#|-|numbers?|numero|code|codigo|.*=.*");

  private UnitsRow() {}

  /** Whether a row gives units. The next row shows which columns hold numbers or dates. */
  public static boolean matches(Line line, Line next, int idColumn) {
    boolean hasId = idColumn >= 0 && !line.unmerged().cell(idColumn).isEmpty();
    if ((hasId && !isUnit(line.cell(idColumn)))
        || line.cells().stream()
            .anyMatch(cell -> Header.isData(cell) || Measurement.hasUnit(cell))) {
      return false;
    }
    // A row whose cells are merged with the header's is the header's second row.
    return line.written()
        .filter(column -> Header.isData(next.cell(column)))
        .anyMatch(column -> isUnit(line.cell(column)) || (!hasId && line.merged().get(column)));
  }

  private static boolean isUnit(String cell) {
    return !ReadOptions.isAlwaysMissing(cell)
        && !SpreadsheetErrors.isOne(cell)
        && (BRACKETED.matcher(cell).matches()
            || Measurement.timeUnit(cell).isPresent()
            || UNIT.matcher(Spelling.fold(cell)).matches());
  }

  public static String unit(String cell) {
    Matcher bracketed = BRACKETED.matcher(cell);
    return bracketed.matches() ? bracketed.group(1).strip() : cell;
  }
}

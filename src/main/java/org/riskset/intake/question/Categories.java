package org.riskset.intake.question;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.intake.mapping.Codes;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.PersonalColumns;
import org.riskset.intake.profile.Sentinels;

/** Judges by their values whether columns hold the levels of a category. */
public final class Categories {
  private static final int MOST_LEVELS = 50;

  /** Whole numbers are codes if there are at most this many, and none is above LARGEST_CODE. */
  private static final int MOST_NUMERIC_CODES = 6;

  private static final int LARGEST_CODE = 9;

  private Categories() {}

  public static boolean canBeLevels(Column column) {
    return column.hasAtMost(MOST_LEVELS)
        && column.counts().keySet().stream().allMatch(CohortPlan::isLine);
  }

  public static boolean isCategory(List<Column> columns) {
    int filled = columns.stream().mapToInt(Column::filled).sum();
    int levels = levels(columns).size();
    if (!columns.stream().allMatch(Categories::canBeLevels)
        || columns.stream().anyMatch(PersonalColumns::isProse)) {
      return false;
    }
    if (!columns.get(0).isNumber()) {
      return levels <= Math.max(3, filled / 2);
    }
    return levels <= Math.min(MOST_NUMERIC_CODES, Math.max(2, filled / 3))
        && columns.stream()
            .allMatch(
                column ->
                    column.isWhole()
                        && column.unit().isEmpty()
                        && column
                            .values()
                            .allMatch(
                                code -> Math.abs(code) <= LARGEST_CODE || Sentinels.isOne(code)));
  }

  public static Collection<String> levels(List<Column> columns) {
    Map<String, String> spellings = new LinkedHashMap<>();
    columns.forEach(
        column ->
            column
                .counts()
                .keySet()
                .forEach(level -> spellings.putIfAbsent(Codes.loosened(level), level)));
    return spellings.values();
  }

  /** Whether a dictionary declares a box for any text, and its values hardly repeat. */
  public static boolean isDeclaredText(Column column) {
    return column.declaredType() == RedcapColumn.Type.PROSE
        || (column.declaredType() != null
            && !column.isNumber()
            && !column.hasAtMost(Math.min(MOST_LEVELS, column.filled() / 3)));
  }
}

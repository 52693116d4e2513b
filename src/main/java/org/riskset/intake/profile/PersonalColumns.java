package org.riskset.intake.profile;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.protocol.Identifier;

/** Recognises the columns that say who a patient is, and those that hold free text. */
public final class PersonalColumns {
  private static final int MOST_EXAMINED = 500;

  /** Cells of more characters than this, on average, are sentences and not levels. */
  private static final int LONGEST_MEAN_LEVEL = 40;

  private static final Pattern PHONE = Pattern.compile("[+(]{0,2}(\\d[-. ()]{0,2}){9,15}");
  private static final Pattern ONE_DECIMAL = Pattern.compile("\\d*\\.\\d*");
  private static final Pattern NAME = Pattern.compile("\\p{L}[\\p{L}'’.,-]+( [\\p{L}'’.,-]+){0,7}");

  /**
   * What a column seems to hold.
   *
   * @param sure whether its name or its check digits confirm it
   */
  public record Finding(Identifier.Kind kind, boolean sure) {}

  private PersonalColumns() {}

  /** Examines a column. {@code patients} is null if each row is another patient. */
  public static Optional<Finding> find(Column column, @Nullable PatientGroups patients) {
    List<String> cells = cells(column);
    if (cells.isEmpty() || column.isDate()) {
      return Optional.empty();
    }
    boolean numbered = column.isNamed(ColumnName.NATIONAL_NUMBER);
    for (Identifier.Kind kind :
        List.of(Identifier.Kind.CPF, Identifier.Kind.CNS, Identifier.Kind.NHS)) {
      if (!column.isNamed(ColumnName.PHONE)
          && most(cells, cell -> cell.length() >= 10 && isValid(kind, cell))) {
        return Optional.of(new Finding(kind, numbered || cells.stream().distinct().count() >= 3));
      }
    }
    if (most(cells, cell -> cell.chars().filter(Character::isDigit).count() >= 6)
        && (numbered || column.isNamed(ColumnName.PHONE))) {
      return Optional.of(
          new Finding(numbered ? Identifier.Kind.TEXT : Identifier.Kind.PHONE, !numbered));
    }
    if (most(
        cells, cell -> PHONE.matcher(cell).matches() && !ONE_DECIMAL.matcher(cell).matches())) {
      return Optional.of(new Finding(Identifier.Kind.PHONE, false));
    }
    if (column.isNumber()
        || !most(
            cells, cell -> cell.length() <= Text.LONGEST_LINE && NAME.matcher(cell).matches())) {
      return Optional.empty();
    }
    boolean named = column.isNamed(ColumnName.FULL_NAME, ColumnName.OTHER_NAME);
    return named || isOnePerPatient(column, cells, patients)
        ? Optional.of(new Finding(Identifier.Kind.NAME, named))
        : Optional.empty();
  }

  /** Whether its words are capitalised, and hardly ever shared by two patients. */
  private static boolean isOnePerPatient(
      Column column, List<String> cells, @Nullable PatientGroups patients) {
    int people = patients == null ? column.size() : patients.patients();
    return most(
            cells,
            cell ->
                Character.isUpperCase(cell.charAt(0))
                    && cell.length() > 2
                    && (people > 5 || cell.contains(" ")))
        && column.distinct() > 1
        && column.distinct() >= 0.7 * people * column.filled() / (column.filled() + column.blank())
        && (patients == null || patients.isConstant(column))
        && !isProse(column);
  }

  /**
   * Whether a column holds sentences, which are too varied to be the long names of a few levels.
   */
  public static boolean isProse(Column column) {
    return column.kind() == Column.Kind.TEXT
        && cells(column).stream().mapToInt(String::length).average().orElse(0) > LONGEST_MEAN_LEVEL
        && !column.hasAtMost(Math.min(Column.MOST_CODES, column.filled() / 10));
  }

  private static List<String> cells(Column column) {
    return IntStream.range(0, column.size())
        .mapToObj(column::cell)
        .filter(cell -> !cell.isEmpty())
        .limit(MOST_EXAMINED)
        .toList();
  }

  private static boolean most(List<String> cells, Predicate<String> test) {
    return cells.stream().filter(test).count() > 0.7 * cells.size();
  }

  private static boolean isValid(Identifier.Kind kind, String cell) {
    try {
      new Identifier("", null, kind, false).check(cell);
      return true;
    } catch (Refusal wrong) {
      return false;
    }
  }
}

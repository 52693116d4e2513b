package org.riskset.render.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.riskset.language.Language;
import org.riskset.result.Table;
import org.riskset.result.shape.Shown;

/**
 * A table in a language.
 *
 * @param labels how many of the first columns name the rows
 * @param more how many rows are left out
 */
public record FormattedTable(
    String title,
    String name,
    List<String> columns,
    int labels,
    List<List<String>> rows,
    int more) {

  /** Formats at most some rows: the last of a table with dates, and the first of any other. */
  public static FormattedTable of(Table table, Language language, int most) {
    List<Integer> kept =
        IntStream.range(0, table.columns().size()).filter(i -> isShown(table, i)).boxed().toList();
    int more = Math.max(0, table.rows().size() - most);
    boolean dated = table.columns().stream().anyMatch(column -> column.style() == Shown.Style.DATE);
    return new FormattedTable(
        language.say(table.title()),
        table.name(),
        kept.stream().map(i -> heading(table.columns().get(i), language)).toList(),
        (int)
            kept.stream()
                .takeWhile(i -> table.rows().stream().anyMatch(row -> row.get(i).isTextual()))
                .count(),
        table.rows().stream()
            .skip(dated ? more : 0)
            .limit(most)
            .map(
                row ->
                    kept.stream()
                        .map(i -> cell(table.columns().get(i), row.get(i), language))
                        .toList())
            .toList(),
        more);
  }

  /** A page leaves out a column that is empty, or that only names the one group of everyone. */
  private static boolean isShown(Table table, int index) {
    Table.Column column = table.columns().get(index);
    return column.style() != Shown.Style.FILES_ONLY
        && (column.keptIfEmpty()
            || table.rows().stream()
                .map(row -> row.get(index))
                .anyMatch(
                    cell ->
                        !cell.isNull()
                            && !(column.style() == Shown.Style.GROUP
                                && cell.asText().equals("all"))));
  }

  public static String heading(Table.Column column, Language language) {
    List<String> parts = new ArrayList<>();
    for (String word : column.words()) {
      parts.add(
          parts.isEmpty() ? language.word(word) : language.word(word).toLowerCase(Locale.ROOT));
    }
    if (!column.key().isEmpty()) {
      parts.add(column.key());
    }
    return String.join(": ", parts);
  }

  private static String cell(Table.Column column, JsonNode value, Language language) {
    if (value.isNull()) {
      return column.nullAs().isEmpty()
          ? language.number(Double.NaN)
          : language.word(column.nullAs());
    }
    return switch (column.style()) {
      case P_VALUE -> language.p(value.asDouble());
      case PERCENT -> language.percent(value.asDouble());
      case DATE -> language.date(LocalDate.parse(value.asText()));
      case WORD -> language.word(value.asText());
      default -> value.isNumber() ? language.number(value.asDouble()) : value.asText();
    };
  }
}

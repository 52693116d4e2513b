package org.riskset.render.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.riskset.language.Language;
import org.riskset.result.Table;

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
  /** Columns that hold the product's own words, and not a user's. */
  private static final Set<String> WORDED =
      Set.of("step", "part", "action", "distribution", "test");

  public static FormattedTable of(Table table, Language language, int most) {
    List<Integer> kept =
        IntStream.range(0, table.columns().size())
            .filter(
                i ->
                    table.name().equals("followUp")
                        || table.rows().stream()
                            .anyMatch(
                                row ->
                                    !row.get(i).isNull()
                                        && !(table.columns().get(i).equals("group")
                                            && row.get(i).asText().equals("all"))))
            .filter(i -> !table.columns().get(i).matches("withheld|median.probability|share.se"))
            .boxed()
            .toList();
    int skipped =
        table.columns().contains("period")
            ? Math.max(0, table.rows().size() - most)
            : 0; // the latest periods matter most
    return new FormattedTable(
        language.say(table.title()),
        table.name(),
        kept.stream().map(i -> heading(table.columns().get(i), language)).toList(),
        (int)
            kept.stream()
                .takeWhile(i -> table.rows().stream().anyMatch(row -> row.get(i).isTextual()))
                .count(),
        table.rows().stream()
            .skip(skipped)
            .limit(most)
            .map(
                row ->
                    kept.stream()
                        .map(i -> cell(table.columns().get(i), row.get(i), language))
                        .toList())
            .toList(),
        Math.max(0, table.rows().size() - most));
  }

  public static String heading(String column, Language language) {
    String[] parts = column.split("\\.", 2);
    if (parts.length == 1 || parts[1].equals("estimate")) {
      return language.word(parts[0]);
    }
    return switch (parts[0]) {
      case "outcomes", "values" -> parts[1];
      case "census", "tally", "shares" -> language.word(parts[0]) + ": " + parts[1];
      default -> language.word(parts[0]) + ": " + language.word(parts[1]).toLowerCase(Locale.ROOT);
    };
  }

  private static String cell(String column, JsonNode value, Language language) {
    if (value.isNull()) {
      return column.equals("outcome")
          ? language.word("all")
          : column.equals("level") ? language.word("unknown") : language.number(Double.NaN);
    }
    if (value.isNumber()) {
      boolean p = column.matches("(.*\\.)?(p|adjustedP)");
      return p
          ? language.p(value.asDouble())
          : column.startsWith("share")
              ? language.percent(value.asDouble())
              : language.number(value.asDouble());
    }
    return column.equals("period")
        ? language.date(LocalDate.parse(value.asText()))
        : WORDED.contains(column) ? language.word(value.asText()) : value.asText();
  }
}

package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.result.shape.RecordShape;
import org.riskset.result.shape.Shown;

/** A part of an answer as rows and columns. A cell is text, a number, a flag or null. */
public record Table(String name, Message title, List<Column> columns, List<List<JsonNode>> rows) {
  /** The most rows in a table. */
  public static final int MOST_ROWS = 100_000;

  /**
   * A field of the rows, or a field nested in one, such as {@code median.lower}.
   *
   * @param words the words of the API that head it for a person
   * @param key a user's text that follows them, or nothing
   * @param nullAs the word that a null stands for, or nothing
   * @param keptIfEmpty whether a page shows it even if every cell is null
   */
  public record Column(
      String name,
      List<String> words,
      String key,
      Shown.Style style,
      String nullAs,
      boolean keptIfEmpty) {
    public static Column of(String name, Shown.Style style) {
      return new Column(name, List.of(name), "", style, "", false);
    }
  }

  /** The table of some records, each of which is a row. */
  public static <R extends Record> Table of(
      String name, Message title, Class<R> type, List<R> rows) {
    TableBuilder builder = new TableBuilder(false);
    RecordShape shape = RecordShape.of(RecordShape.type(type));
    rows.forEach(row -> builder.collect(Results.tree(row), shape, List.of()));
    return builder.table(name, title);
  }

  public List<String> columnNames() {
    return columns.stream().map(Column::name).toList();
  }

  public static void checkSize(long rows, Message remedy) {
    if (rows > MOST_ROWS) {
      throw Refusal.invalid(
          "The table would have %s rows, and the most is %s. %s", rows, MOST_ROWS, remedy);
    }
  }
}

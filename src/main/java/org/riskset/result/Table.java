package org.riskset.result;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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

    /** A column whose heading is already in a language. */
    public static Column headed(String heading, Shown.Style style) {
      return new Column(heading, List.of(), heading, style, "", true);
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

  /** A table whose cells are already written out. Its first columns name the rows. */
  public static Table written(
      String name, Message title, List<String> headings, int labels, List<List<String>> rows) {
    return new Table(
        name,
        title,
        IntStream.range(0, headings.size())
            .mapToObj(
                i ->
                    Column.headed(
                        headings.get(i), i < labels ? Shown.Style.PLAIN : Shown.Style.WRITTEN))
            .toList(),
        rows.stream().map(row -> row.stream().<JsonNode>map(TextNode::new).toList()).toList());
  }

  /** Joins the same table of several groups, under a first column of their names. */
  public static Table ofGroups(Map<String, Table> tables) {
    Table first = tables.values().iterator().next();
    List<List<JsonNode>> rows = new ArrayList<>();
    tables.forEach(
        (group, own) ->
            own.rows()
                .forEach(
                    row ->
                        rows.add(
                            Stream.concat(Stream.of(new TextNode(group)), row.stream()).toList())));
    return new Table(
        first.name(),
        first.title(),
        Stream.concat(Stream.of(Column.of("group", Shown.Style.GROUP)), first.columns().stream())
            .toList(),
        rows);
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

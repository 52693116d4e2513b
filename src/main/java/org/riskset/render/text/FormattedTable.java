package org.riskset.render.text;

import java.util.List;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.Table;
import org.riskset.result.shape.Shown;

/**
 * A table in a language, with labels in place of names.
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
  public static FormattedTable of(Table table, Presentation in, int most) {
    List<ShownColumn> columns = ShownColumn.of(table, in);
    int more = Math.max(0, table.rows().size() - most);
    boolean dated = table.columns().stream().anyMatch(column -> column.style() == Shown.Style.DATE);
    return new FormattedTable(
        in.language().say(table.title()),
        table.name(),
        columns.stream().map(ShownColumn::heading).toList(),
        (int) columns.stream().takeWhile(ShownColumn::isLabel).count(),
        table.rows().stream()
            .skip(dated ? more : 0)
            .limit(most)
            .map(row -> columns.stream().map(column -> column.cell().apply(row)).toList())
            .toList(),
        more);
  }

  /** Adds to the title which event is counted, if the table is about one, and any adjustment. */
  public FormattedTable namingEvent(Presentation in) {
    Message named =
        in.answer().analysis().countsOneEvent()
            ? Message.of("%s (event: %s)", title, in.event())
            : Message.of("%s", title);
    Message whole =
        in.adjustedFor().isEmpty()
            ? named
            : Message.of("%s. Adjusted for %s", named, in.adjustedFor());
    return new FormattedTable(in.language().say(whole), name, columns, labels, rows, more);
  }
}

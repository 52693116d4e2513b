package org.riskset.render.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.language.Language;
import org.riskset.result.Table;
import org.riskset.result.shape.Shown;

/** Puts labels in place of the names in a table's headings and text cells. */
public record CellLabels(Presentation in) {
  /** The table for a spreadsheet that a person reads. Its numbers keep every digit. */
  public Table labelled(Table table) {
    return new Table(
        table.name(),
        table.title(),
        table.columns().stream()
            .map(column -> Table.Column.headed(heading(column), column.style()))
            .toList(),
        table.rows().stream()
            .map(
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(
                            i ->
                                row.get(i).isTextual()
                                    ? new TextNode(text(table, row, i))
                                    : row.get(i))
                        .toList())
            .toList());
  }

  public String heading(Table.Column column) {
    Language language = in.language();
    List<String> parts = new ArrayList<>();
    for (String word : column.words()) {
      parts.add(
          parts.isEmpty() ? language.word(word) : language.word(word).toLowerCase(Locale.ROOT));
    }
    if (!column.key().isEmpty()) {
      parts.add(key(column));
    }
    String heading =
        column.words().equals(List.of("estimate")) && in.hasCurve()
            ? in.axis()
            : String.join(": ", parts);
    return column.style() == Shown.Style.TIME ? heading + " (" + in.unit() + ")" : heading;
  }

  /** A map's key is an outcome, a model's column, or a level of the category that is counted. */
  private String key(Table.Column column) {
    String key = column.key();
    if (column.name().equals(key)) {
      return key;
    }
    return in.countedCategories().stream()
        .filter(category -> !column.words().isEmpty())
        .filter(category -> in.hasLevel(category, key))
        .map(category -> in.labels().level(category, key))
        .findFirst()
        .orElseGet(() -> in.labels().term(key));
  }

  /** The label of a cell that holds text. */
  public String text(Table table, List<JsonNode> row, int index) {
    String text = row.get(index).asText();
    ResultLabels labels = in.labels();
    return switch (table.columns().get(index).style()) {
      case WORD -> in.language().word(text);
      case GROUP -> in.groupNamed(text);
      case TERM -> labels.term(text);
      case OUTCOME -> in.reshaping().state(text);
      case VARIABLE -> labels.variableWithUnit(text);
      case LEVEL -> labels.level(row.get(index - 1).asText(), text);
      default -> text;
    };
  }
}

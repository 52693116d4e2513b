package org.riskset.method.baseline;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.Table;
import org.riskset.result.shape.Count;

/** Lays the characteristics out as a paper does: a row for each, and a column for each group. */
record PaperTable(Presentation in, List<BaselineResult.Group> groups) {
  Table table(Table raw) {
    List<String> headings = new ArrayList<>(List.of(say(Message.of("Characteristic"))));
    groups.forEach(group -> headings.add(in.name(group.heading())));
    compared()
        .forEach(
            group ->
                headings.add(
                    in.language().word("standardisedDifference")
                        + (groups.size() > 2
                            ? " (" + in.labels().levels(group.heading().levels()) + ")"
                            : "")));
    List<List<String>> rows = new ArrayList<>();
    rows.add(line(Message.of("Patients"), group -> count(group.heading().patients()), -1));
    List<BaselineResult.Row> lines = groups.get(0).variables();
    for (int index = 0; index < lines.size(); index++) {
      String variable = lines.get(index).variable();
      rows.addAll(lines.get(index).isLevel() ? List.of(level(index)) : number(index));
      if (index + 1 == lines.size() || !lines.get(index + 1).variable().equals(variable)) {
        missing(index).ifPresent(rows::add);
      }
    }
    return Table.written(raw.name(), raw.title(), headings, 1, rows);
  }

  private List<BaselineResult.Group> compared() {
    return groups.stream()
        .filter(
            group ->
                group.variables().stream()
                    .anyMatch(row -> !Double.isNaN(row.standardisedDifference())))
        .toList();
  }

  private BaselineResult.Row first(int index) {
    return groups.get(0).variables().get(index);
  }

  private List<String> level(int index) {
    String label = in.labels().group(Map.of(first(index).variable(), first(index).level()));
    return line(
        Message.of("%s, n (%%)", label),
        group -> {
          BaselineResult.Row row = group.variables().get(index);
          return count(row.count())
              + (Double.isNaN(row.share()) ? "" : " (" + in.language().percent(row.share()) + ")");
        },
        index);
  }

  private List<List<String>> number(int index) {
    String label = in.labels().variableWithUnit(first(index).variable());
    int decimals = decimals(index);
    DoubleFunction<String> write = value -> in.language().fixed(value, decimals);
    return List.of(
        line(
            Message.of("%s, mean (SD)", label),
            group -> {
              BaselineResult.Row row = group.variables().get(index);
              return Double.isNaN(row.mean())
                  ? write.apply(Double.NaN)
                  : write.apply(row.mean()) + " (" + write.apply(row.sd()) + ")";
            },
            index),
        line(
            Message.of("%s, median (quartiles)", label),
            group -> {
              BaselineResult.Row row = group.variables().get(index);
              return Double.isNaN(row.median())
                  ? write.apply(Double.NaN)
                  : say(
                      Message.of(
                          "%s (%s to %s)",
                          write.apply(row.median()), write.apply(row.q1()), write.apply(row.q3())));
            },
            -1));
  }

  /** The same decimals in every group: enough for two digits of the smallest spread. */
  private int decimals(int index) {
    double sd =
        groups.stream()
            .mapToDouble(group -> group.variables().get(index).sd())
            .filter(own -> own > 0)
            .min()
            .orElse(1);
    return sd >= 100 ? 0 : (int) Math.min(8, Math.max(1, 1 - Math.floor(Math.log10(sd))));
  }

  private Optional<List<String>> missing(int index) {
    if (groups.stream().allMatch(group -> group.variables().get(index).missing().value() == 0)) {
      return Optional.empty();
    }
    return Optional.of(
        line(
            Message.of("%s, missing", in.labels().variable(first(index).variable())),
            group -> count(group.variables().get(index).missing()),
            -1));
  }

  /** The line ends with the differences of the row at an index, or with blanks if that is −1. */
  private List<String> line(Message label, Function<BaselineResult.Group, String> cell, int index) {
    List<String> cells = new ArrayList<>(List.of(say(label)));
    groups.forEach(group -> cells.add(cell.apply(group)));
    for (BaselineResult.Group group : compared()) {
      cells.add(
          index < 0
              ? ""
              : in.language().fixed(group.variables().get(index).standardisedDifference(), 2));
    }
    return cells;
  }

  private String count(Count count) {
    return in.number(count.value());
  }

  private String say(Message message) {
    return in.language().say(message);
  }
}

package org.riskset.render.text;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.language.Rounded;
import org.riskset.result.Table;
import org.riskset.result.shape.Shown;

/**
 * A column as a person sees it. A pair of confidence limits is one column, and is rounded together
 * with its estimate.
 */
record ShownColumn(String heading, boolean isLabel, Function<List<JsonNode>, String> cell) {
  /** The indexes of an estimate's column and of its limits'. */
  private record Interval(int estimate, int lower, int upper) {}

  static List<ShownColumn> of(Table table, Presentation in) {
    List<Interval> intervals = intervals(table.columnNames());
    List<ShownColumn> columns = new ArrayList<>();
    for (int index = 0; index < table.columns().size(); index++) {
      int own = index;
      Optional<Interval> interval =
          intervals.stream()
              .filter(all -> List.of(all.estimate(), all.lower(), all.upper()).contains(own))
              .findFirst();
      if (!isShown(table, index)) {
        continue;
      }
      if (interval.isEmpty()) {
        columns.add(plain(table, index, in));
      } else if (interval.get().estimate() == index) {
        columns.addAll(withLimits(table, interval.get(), in));
      }
    }
    return columns;
  }

  /** Limits are named after their estimate, as in median.lower, survivalLower or hazardLower. */
  private static List<Interval> intervals(List<String> names) {
    List<Interval> intervals = new ArrayList<>();
    for (String name : names) {
      if (name.endsWith("lower") || name.endsWith("Lower")) {
        String stem = name.substring(0, name.length() - "lower".length());
        int upper = names.indexOf(stem + (name.endsWith("lower") ? "upper" : "Upper"));
        Stream.of(stem + "ratio", stem + "Ratio", stem + "estimate", stem)
            .mapToInt(names::indexOf)
            .filter(estimate -> estimate >= 0 && upper >= 0)
            .findFirst()
            .ifPresent(
                estimate -> intervals.add(new Interval(estimate, names.indexOf(name), upper)));
      }
    }
    return intervals;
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

  private static List<ShownColumn> withLimits(Table table, Interval at, Presentation in) {
    Table.Column column = table.columns().get(at.estimate());
    boolean curve = column.words().equals(List.of("estimate")) && in.hasCurve();
    Function<List<JsonNode>, Rounded> rounded =
        row -> {
          double estimate = number(row.get(at.estimate()));
          double lower = number(row.get(at.lower()));
          double upper = number(row.get(at.upper()));
          if (column.style() == Shown.Style.PERCENT || (curve && in.curveIsShare())) {
            return Rounded.percent(in.language(), estimate, lower, upper);
          }
          return column.name().toLowerCase(Locale.ROOT).contains("ratio")
              ? Rounded.ratio(in.language(), estimate, lower, upper)
              : Rounded.number(in.language(), estimate, lower, upper);
        };
    ShownColumn estimates =
        new ShownColumn(
            new CellLabels(in).heading(column), false, row -> rounded.apply(row).estimate());
    ShownColumn limits =
        new ShownColumn(
            in.language().say(in.limitsHeading()),
            false,
            row ->
                row.get(at.lower()).isNull() && row.get(at.upper()).isNull()
                    ? in.number(Double.NaN)
                    : in.span(
                        column.name().startsWith("median")
                            ? openEnded(rounded.apply(row), row.get(at.upper()), in)
                            : rounded.apply(row)));
    return isShown(table, at.lower()) ? List.of(estimates, limits) : List.of(estimates);
  }

  /** A median has no upper limit if the curve's own limit never falls to one half. */
  private static Rounded openEnded(Rounded median, JsonNode upper, Presentation in) {
    return upper.isNull()
        ? new Rounded(median.estimate(), median.lower(), in.language().word("not reached"))
        : median;
  }

  private static double number(JsonNode cell) {
    return cell.isNumber() ? cell.asDouble() : Double.NaN;
  }

  private static ShownColumn plain(Table table, int index, Presentation in) {
    Table.Column column = table.columns().get(index);
    CellLabels labels = new CellLabels(in);
    boolean isLabel =
        column.style() != Shown.Style.WRITTEN
            && table.rows().stream().anyMatch(row -> row.get(index).isTextual());
    boolean curveError = column.name().equals("se") && in.curveIsShare();
    return new ShownColumn(
        labels.heading(column),
        isLabel,
        row ->
            row.get(index).isTextual() && column.style() != Shown.Style.DATE
                ? labels.text(table, row, index)
                : figure(
                    curveError ? Shown.Style.PERCENT : column.style(),
                    column.nullAs(),
                    row.get(index),
                    in.language()));
  }

  private static String figure(
      Shown.Style style, String nullAs, JsonNode value, Language language) {
    if (value.isNull()) {
      return nullAs.isEmpty() ? language.number(Double.NaN) : language.word(nullAs);
    }
    if (value.isBoolean()) {
      return language.say(value.asBoolean() ? Message.of("Yes") : Message.of("No"));
    }
    return switch (style) {
      case P_VALUE -> language.p(value.asDouble());
      case PERCENT -> language.percent(value.asDouble());
      case DATE -> language.date(LocalDate.parse(value.asText()));
      default -> language.number(value.asDouble());
    };
  }
}

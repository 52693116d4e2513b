package org.riskset.stats.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that a model's terms stand for, without an intercept. A term is a product of factors.
 * As in R, main effects come before interactions, and a category loses its reference level only if
 * the rest of its term is in the model too.
 */
public final class Design {
  public static final int MOST_COLUMNS = 500;

  /** A model with more than {@link #MOST_COLUMNS} columns was asked for. */
  public static final class TooWide extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;
  }

  /** A number as it is, or the indicator of a level. */
  private record Part(Factor factor, int level) {
    double of(double value) {
      return level < 0 ? value : value == level ? 1 : 0;
    }
  }

  private record Column(int term, List<Part> parts) {}

  private final int rows;
  private final List<List<Factor>> terms;
  private final Set<String> strata;
  private final List<Column> columns = new ArrayList<>();

  private Design(int rows, List<List<Factor>> terms, Set<String> strata) {
    this.strata = strata;
    this.rows = rows;
    this.terms = terms;
    for (int term = 0; term < terms.size(); term++) {
      expand(term, terms.get(term).size() - 1, new ArrayDeque<>());
    }
  }

  /** No terms at all. */
  public static Design empty(int rows) {
    return of(rows, List.of());
  }

  /** Main effects alone. */
  public static Design of(Factor first, Factor... others) {
    return of(
        first.size(), Stream.concat(Stream.of(first), Stream.of(others)).map(List::of).toList());
  }

  public static Design of(int rows, List<List<Factor>> terms) {
    return of(rows, terms, Set.of());
  }

  /** For a model with a baseline for each stratum, whose factors then count as main effects. */
  public static Design of(int rows, List<List<Factor>> terms, Set<String> strata) {
    if (terms.stream().anyMatch(t -> t.isEmpty() || t.stream().anyMatch(f -> f.size() != rows))) {
      throw new IllegalArgumentException("Every term needs factors with a value for each row");
    }
    return new Design(
        rows,
        terms.stream().map(List::copyOf).sorted(Comparator.comparingInt(List::size)).toList(),
        Set.copyOf(strata));
  }

  /** Chooses levels from the last factor to the first, so that the first varies fastest. */
  private void expand(int term, int position, Deque<Part> chosen) {
    if (position < 0) {
      if (columns.size() == MOST_COLUMNS) {
        throw new TooWide();
      }
      columns.add(new Column(term, List.copyOf(chosen)));
      return;
    }
    Factor factor = terms.get(term).get(position);
    int[] levels =
        factor.isCategory() ? factor.levelsInUse(!hasMargin(term, factor)) : new int[] {-1};
    for (int level : levels) {
      chosen.push(new Part(factor, level));
      expand(term, position - 1, chosen);
      chosen.pop();
    }
  }

  private boolean hasMargin(int term, Factor factor) {
    List<Factor> rest = new ArrayList<>(terms.get(term));
    rest.remove(factor);
    return rest.stream().allMatch(other -> strata.contains(other.name()))
        || terms.subList(0, term).stream().anyMatch(t -> t.containsAll(rest));
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns.size();
  }

  /** Such as {@code age}, {@code sex=M} or {@code age:sex=M}. */
  public String name(int column) {
    return columns.get(column).parts().stream()
        .map(part -> part.factor().label(part.level()))
        .collect(Collectors.joining(":"));
  }

  /** The names of the terms, such as {@code age:sex}. */
  public List<String> terms() {
    return terms.stream()
        .map(term -> term.stream().map(Factor::name).collect(Collectors.joining(":")))
        .toList();
  }

  /** The index in {@link #terms()} of the term that a column belongs to. */
  public int term(int column) {
    return columns.get(column).term();
  }

  /** The terms that have no column, because one of their categories has a single level in use. */
  public List<String> emptyTerms() {
    return IntStream.range(0, terms.size())
        .filter(term -> columns.stream().noneMatch(column -> column.term() == term))
        .mapToObj(terms()::get)
        .toList();
  }

  /** A column's value in every row. */
  public double[] values(int column) {
    double[] values = new double[rows];
    Arrays.fill(values, 1);
    for (Part part : columns.get(column).parts()) {
      for (int row = 0; row < rows; row++) {
        values[row] *= part.of(part.factor().value(row));
      }
    }
    return values;
  }

  /** As {@link #values}, but it may be a factor's own array, and must not be changed. */
  double[] shared(int column) {
    List<Part> parts = columns.get(column).parts();
    return parts.size() == 1 && parts.get(0).level() < 0
        ? parts.get(0).factor().values()
        : values(column);
  }

  /** The columns for one patient, given each factor's number or level index by name. */
  public double[] row(Map<String, Double> factors) {
    return columns.stream()
        .mapToDouble(
            column ->
                column.parts().stream()
                    .mapToDouble(
                        part ->
                            part.of(
                                requireNonNull(
                                    factors.get(part.factor().name()), "a factor has no value")))
                    .reduce(1, (a, b) -> a * b))
        .toArray();
  }
}

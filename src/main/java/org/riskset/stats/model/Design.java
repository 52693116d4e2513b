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
import org.jspecify.annotations.Nullable;

/**
 * A design matrix: the columns that a model's terms expand to, without an intercept.
 *
 * <p>A term is a product of factors: one for a main effect, several for an interaction. As in R,
 * main effects come before interactions, and a category loses its reference level only if the rest
 * of its term is in the model too. A level that no row has gets no column.
 */
public final class Design {
  /** The largest number of columns in a design. */
  public static final int MOST_COLUMNS = 500;

  /** Thrown when the terms expand to more than {@link #MOST_COLUMNS} columns. */
  public static final class TooWide extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;
  }

  /** One factor of a column: a numeric value (level −1), a level, or a column of a spline. */
  private record Part(Factor factor, int level) {
    double of(double value) {
      return factor.coded(level, value);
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

  /**
   * Creates a design with no terms, for a model without covariates.
   *
   * @param rows the number of rows, 0 or more
   */
  public static Design empty(int rows) {
    return of(rows, List.of());
  }

  /**
   * Creates a design with a main effect for each factor, in the order given.
   *
   * @throws IllegalArgumentException if the factors differ in length
   * @throws TooWide if there would be more than {@link #MOST_COLUMNS} columns
   */
  public static Design of(Factor first, Factor... others) {
    return of(
        first.size(), Stream.concat(Stream.of(first), Stream.of(others)).map(List::of).toList());
  }

  /**
   * Creates a design that may have interactions.
   *
   * @param rows the number of rows
   * @param terms each term's factors. Use the same {@link Factor} object wherever a variable
   *     appears, because factors are compared by identity.
   * @throws IllegalArgumentException if a term is empty, or a factor has another number of rows
   * @throws TooWide if there would be more than {@link #MOST_COLUMNS} columns
   */
  public static Design of(int rows, List<List<Factor>> terms) {
    return of(rows, terms, Set.of());
  }

  /**
   * Creates a design for a model with a baseline for each stratum. The variables that define the
   * strata count as main effects when interactions are coded.
   *
   * @param rows the number of rows
   * @param terms each term's factors, as in {@link #of(int, List)}
   * @param strata the names of the factors that define the strata
   * @throws IllegalArgumentException if a term is empty, or a factor has another number of rows
   * @throws TooWide if there would be more than {@link #MOST_COLUMNS} columns
   */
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
        factor.isCategory() ? factor.levelsInUse(!hasMargin(term, factor)) : factor.numericLevels();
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

  /** Returns the number of rows. */
  public int rows() {
    return rows;
  }

  /** Returns the number of columns, which may be 0. */
  public int columns() {
    return columns.size();
  }

  /**
   * Returns a column's name, such as {@code age}, {@code sex=M} or {@code age:sex=M}.
   *
   * @param column from 0 to {@code columns() - 1}
   */
  public String name(int column) {
    return columns.get(column).parts().stream()
        .map(part -> part.factor().label(part.level()))
        .collect(Collectors.joining(":"));
  }

  /**
   * Returns the names of the terms, such as {@code age:sex}. They are sorted by their number of
   * factors, and otherwise keep the order given.
   */
  public List<String> terms() {
    return terms.stream()
        .map(term -> term.stream().map(Factor::name).collect(Collectors.joining(":")))
        .toList();
  }

  /**
   * Returns the index in {@link #terms()} of the term that a column belongs to.
   *
   * @param column from 0 to {@code columns() - 1}
   */
  public int term(int column) {
    return columns.get(column).term();
  }

  /**
   * Returns the names of the terms that have no column, because one of their categories has a
   * single level in use.
   */
  public List<String> emptyTerms() {
    return IntStream.range(0, terms.size())
        .filter(term -> columns.stream().noneMatch(column -> column.term() == term))
        .mapToObj(terms()::get)
        .toList();
  }

  /**
   * Returns a column's value in every row, as a new array.
   *
   * @param column from 0 to {@code columns() - 1}
   */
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

  /** A column's value in some rows. */
  double[] values(int column, int[] some) {
    double[] values = new double[some.length];
    Arrays.fill(values, 1);
    for (Part part : columns.get(column).parts()) {
      for (int i = 0; i < some.length; i++) {
        values[i] *= part.of(part.factor().value(some[i]));
      }
    }
    return values;
  }

  /** The distinct combinations of its factors, or null if they are many or save little work. */
  @Nullable Patterns patterns() {
    return columns.size() < 2
        ? null
        : Patterns.of(
            terms.stream()
                .flatMap(List::stream)
                .distinct()
                .map(Factor::values)
                .toArray(double[][]::new),
            rows);
  }

  /** As {@link #values}, but it may be a factor's own array, and must not be changed. */
  double[] shared(int column) {
    List<Part> parts = columns.get(column).parts();
    return parts.size() == 1 && parts.get(0).level() < 0
        ? parts.get(0).factor().values()
        : values(column);
  }

  /**
   * Codes one patient's covariates as a profile for predictions.
   *
   * @param factors by factor name, the numeric value or the index of the level. A level that has no
   *     column sets all of its factor's indicators to 0, as the reference does.
   * @return a value for each column
   * @throws NullPointerException if a factor that a column needs is missing
   */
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

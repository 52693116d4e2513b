package org.riskset.method.model;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.label.TermPart;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/**
 * A term of a model as it is typed: {@code age}, {@code log(bilirubin)}, {@code spline(age)} or
 * {@code age:sex}.
 */
public record Term(List<Part> parts) {
  private static final int MOST_TERMS = 50;
  private static final int MOST_PARTS = 4;

  /** A variable, its natural logarithm or its spline. */
  public record Part(String variable, TermPart.Shape shape) {
    public boolean logarithm() {
      return shape == TermPart.Shape.LOG;
    }

    public boolean spline() {
      return shape == TermPart.Shape.SPLINE;
    }

    @Override
    public String toString() {
      return shape.of(variable);
    }
  }

  /** A parameter that lists terms. */
  public static Parameter<List<Term>> parameter(String name, Message help) {
    return Parameter.of(name, Parameter.Form.TERMS, Term::parseAll, help);
  }

  /** As in R, a term that is given twice counts once, whatever the order of its parts. */
  private static List<Term> parseAll(String text) {
    Map<Set<Part>, Term> terms = new LinkedHashMap<>();
    for (String item : Parameter.split(text)) {
      List<Part> parts = Arrays.stream(item.split(":", -1)).map(Term::part).distinct().toList();
      terms.putIfAbsent(Set.copyOf(parts), new Term(parts));
      if (terms.size() > MOST_TERMS || parts.size() > MOST_PARTS) {
        throw Refusal.tooLarge(
            "A model has at most %s terms, each of at most %s variables.", MOST_TERMS, MOST_PARTS);
      }
    }
    List<Term> all = List.copyOf(terms.values());
    Splines.variables(all).forEach(name -> requireAlone(name, all));
    return all;
  }

  /** Otherwise the spline's curve would not be the whole of its variable's effect. */
  private static void requireAlone(String spline, List<Term> terms) {
    List<Term> holding =
        terms.stream().filter(term -> variables(List.of(term)).contains(spline)).toList();
    if (holding.size() > 1 || holding.get(0).parts().size() > 1) {
      throw Refusal.invalid(
          "%s has a spline, so it cannot also be in another term or in an interaction. For a curve in each group, use by.",
          spline);
    }
  }

  private static Part part(String text) {
    return TermPart.typed(text)
        .map(part -> new Part(part.variable(), part.shape()))
        .orElseThrow(
            () ->
                Refusal.malformed(
                    "%s is not a term. Write terms as age,sex,log(bilirubin),spline(weight),age:sex.",
                    quote(text)));
  }

  /** Whether it has the same parts, in any order. */
  public boolean isSameAs(Term other) {
    return holds(other) && other.holds(this);
  }

  /** Whether it has all of another term's parts. */
  public boolean holds(Term other) {
    return parts.containsAll(other.parts);
  }

  public static List<String> variables(List<Term> terms) {
    return terms.stream()
        .flatMap(term -> term.parts().stream())
        .map(Part::variable)
        .distinct()
        .toList();
  }

  @JsonValue
  @Override
  public String toString() {
    return parts.stream().map(Part::toString).collect(Collectors.joining(":"));
  }
}

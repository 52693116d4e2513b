package org.riskset.method.model;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;

/** A term of a model as it is typed: {@code age}, {@code log(bilirubin)} or {@code age:sex}. */
public record Term(List<Part> parts) {
  private static final int MOST_TERMS = 50;
  private static final int MOST_PARTS = 4;
  private static final Pattern PART =
      Pattern.compile("log\\(\\s*([\\p{L}0-9_]+)\\s*\\)|([\\p{L}0-9_]+)");

  /** A variable, or its natural logarithm. */
  public record Part(String variable, boolean logarithm) {
    @Override
    public String toString() {
      return logarithm ? "log(" + variable + ")" : variable;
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
    return List.copyOf(terms.values());
  }

  private static Part part(String text) {
    Matcher form = PART.matcher(text.strip());
    if (!form.matches()) {
      throw Refusal.malformed(
          "%s is not a term. Write terms as age,sex,log(bilirubin),age:sex.", quote(text));
    }
    return form.group(1) != null ? new Part(form.group(1), true) : new Part(form.group(2), false);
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

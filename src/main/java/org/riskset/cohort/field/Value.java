package org.riskset.cohort.field;

import java.util.List;

/**
 * A covariate's value as the log stores it: a number, text, a list of texts or null. The log is
 * read without the definition, so every field type stores its values in these forms.
 */
public sealed interface Value {
  Value UNKNOWN = new Unknown();

  record Amount(double value) implements Value {
    public Amount {
      value += 0.0; // −0 and 0 are one value
    }
  }

  /** Text: the name of a level, an ISO date, or free text. */
  record Level(String name) implements Value {}

  /** Some levels, in no order. An empty list says that none of them applies. */
  record Choices(List<String> names) implements Value {
    /** How a cell or a form writes the empty list, since a blank says nothing. */
    public static final String NONE = "(none)";

    public Choices {
      names = names.stream().distinct().sorted().toList();
    }

    /** Writes the list as a cell has it. */
    public String text() {
      return names.isEmpty() ? NONE : String.join("|", names);
    }
  }

  /** Not known from this time on. */
  record Unknown() implements Value {}
}

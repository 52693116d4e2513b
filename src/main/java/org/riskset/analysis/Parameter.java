package org.riskset.analysis;

import static org.riskset.base.Message.quote;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoublePredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.time.Clock;

/**
 * A parameter of a request, declared once for the route, OpenAPI and the forms.
 *
 * @param fallback what is taken when it is left out, as a client would write it
 * @param rare whether a form folds it away
 * @param alwaysListed whether an answer lists it even if the request does not give it
 */
public record Parameter<T>(
    String name,
    Message help,
    Form form,
    List<String> choices,
    @Nullable String fallback,
    Function<String, T> reader,
    boolean rare,
    boolean alwaysListed) {
  private static final int MOST_ITEMS = 10_000;

  /** The kind of value, which decides the form's control and the OpenAPI type. */
  public enum Form {
    FLAG,
    CHOICE,
    NUMBER,
    WHOLE,
    NUMBERS,
    TEXT,
    DATE,
    OUTCOMES,
    CATEGORIES,
    /** One category, or one of the parameter's own choices. */
    CATEGORY,
    /** One number covariate, or one of the parameter's own choices. */
    QUANTITY,
    TERMS,
    /** May be given several times. */
    REPEATED
  }

  public static <T> Parameter<T> of(
      String name, Form form, Function<String, T> reader, Message help) {
    return new Parameter<>(name, help, form, List.of(), null, reader, false, true);
  }

  public static Parameter<String> text(String name, Message help) {
    return of(name, Form.TEXT, text -> text, help);
  }

  /** Declares a date, which stays ISO text. */
  public static Parameter<String> date(String name, Message help) {
    return of(name, Form.DATE, text -> Clock.DATE.text(Clock.DATE.parse(text)), help);
  }

  public static Parameter<Boolean> flag(String name, Message help) {
    return of(name, Form.FLAG, text -> word(text, List.of("true", "false")).equals("true"), help)
        .orElse("false");
  }

  public static <E extends Enum<E>> Parameter<E> choice(String name, Class<E> type, Message help) {
    return choice(name, Words.all(type), word -> Words.find(type, word), help);
  }

  public static <T> Parameter<T> choice(
      String name, List<String> words, Function<String, Optional<T>> find, Message help) {
    return new Parameter<>(
        name,
        help,
        Form.CHOICE,
        words,
        null,
        text -> find.apply(word(text, words)).orElseThrow(),
        false,
        true);
  }

  public static <E extends Enum<E>> Parameter<E> choice(String name, E fallback, Message help) {
    return choice(name, fallback.getDeclaringClass(), help).orElse(Words.of(fallback));
  }

  public static Parameter<Double> number(String name, Range range, Message help) {
    return of(name, Form.NUMBER, range::read, help);
  }

  public static Parameter<Long> whole(String name, long least, long most, Message help) {
    Range range =
        new Range(
            value -> Numbers.isWhole(value) && value >= (double) least && value <= (double) most,
            Message.of("a whole number from %s to %s", least, most));
    return of(name, Form.WHOLE, text -> (long) range.read(text), help);
  }

  /** Declares a comma-separated list of numbers. They are sorted, and repeats are dropped. */
  public static Parameter<List<Double>> numbers(String name, Range range, Message help) {
    return of(
        name,
        Form.NUMBERS,
        text -> {
          if (text.isBlank()) {
            throw Refusal.malformed("Give at least one number, or leave it out.");
          }
          return split(text).stream().map(range::read).sorted().distinct().toList();
        },
        help);
  }

  public static Parameter<List<String>> names(String name, Form form, Message help) {
    return of(name, form, text -> split(text).stream().distinct().toList(), help);
  }

  /** Declares the name of one category, for which some words may also stand. */
  public static Parameter<String> category(String name, List<String> words, Message help) {
    Function<String, String> reader =
        text -> {
          if (split(text).size() != 1) {
            throw Refusal.malformed("Name one category, or leave it out.");
          }
          return text.strip();
        };
    return new Parameter<>(name, help, Form.CATEGORY, words, null, reader, false, false);
  }

  /** Declares the name of one number covariate, for which some words may also stand. */
  public static Parameter<String> quantity(String name, List<String> words, Message help) {
    return new Parameter<>(name, help, Form.QUANTITY, words, null, String::strip, false, false);
  }

  public Parameter<T> orElse(String text) {
    return new Parameter<>(name, help, form, choices, text, reader, rare, alwaysListed);
  }

  public Parameter<T> seldomUsed() {
    return new Parameter<>(name, help, form, choices, fallback, reader, true, alwaysListed);
  }

  /** Leaves it out of the answers that do not use it. */
  public Parameter<T> listedIfGiven() {
    return new Parameter<>(name, help, form, choices, fallback, reader, rare, false);
  }

  /** The items of a comma-separated list. */
  public static List<String> split(String text) {
    List<String> items =
        text.isBlank() ? List.of() : Arrays.stream(text.split(",", -1)).map(String::strip).toList();
    if (items.size() > MOST_ITEMS) {
      throw Refusal.tooLarge("A list has at most %s items.", MOST_ITEMS);
    }
    return items;
  }

  private static String word(String text, List<String> words) {
    if (!words.contains(text)) {
      throw Refusal.malformed("It cannot be %s. %s", quote(text), Words.remedy(text, words));
    }
    return text;
  }

  T read(String text) {
    try {
      return reader.apply(text);
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("%s", name));
    }
  }

  /** The numbers that a parameter may be, and their description. */
  public record Range(DoublePredicate test, Message words) {
    public static final Range ANY = new Range(value -> true, Message.of("a number"));
    public static final Range POSITIVE =
        new Range(value -> value > 0, Message.of("a number above 0"));
    public static final Range NOT_NEGATIVE =
        new Range(value -> value >= 0, Message.of("a number of 0 or more"));
    public static final Range PROBABILITY =
        new Range(value -> value > 0 && value < 1, Message.of("a number between 0 and 1"));

    double read(String text) {
      OptionalDouble value = Numbers.parse(text.strip());
      if (value.isEmpty() || !test.test(value.getAsDouble())) {
        throw Refusal.malformed("%s is not %s.", quote(text), words);
      }
      return value.getAsDouble() + 0.0; // −0 is 0
    }
  }
}

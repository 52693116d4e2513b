package org.riskset.language;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.ResourceBundle;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.cohort.field.Value;

/**
 * A language of the pages, charts and reports: English, or any that has a resource bundle such as
 * {@code language/messages_pt.properties}. A message's English text is the key of its translation.
 */
public final class Language {
  private static final String BUNDLE = "language.messages";
  private static final int FIGURES = 3;
  private static final String NONE = "–";

  public static final Language EN = new Language("en", Locale.ROOT);

  /** Every language, English first. */
  public static final List<Language> ALL =
      Stream.concat(
              Stream.of(EN),
              Stream.of(Locale.getISOLanguages())
                  .filter(Language::hasBundle)
                  .flatMap(Language::withCountries)
                  .map(code -> new Language(code, Locale.forLanguageTag(code))))
          .toList();

  private final String code;
  private final ResourceBundle bundle;
  private final DateTimeFormatter dates;
  private final char decimalMark;
  private final char groupMark;

  private Language(String code, Locale locale) {
    this.code = code;
    bundle =
        ResourceBundle.getBundle(
            BUNDLE,
            locale,
            Language.class.getClassLoader(),
            ResourceBundle.Control.getNoFallbackControl(ResourceBundle.Control.FORMAT_PROPERTIES));
    dates =
        DateTimeFormatter.ofPattern(bundle.getString("format.date"), Locale.forLanguageTag(code));
    decimalMark = bundle.getString("format.decimal-mark").charAt(0);
    groupMark = bundle.getString("format.group-mark").charAt(0);
  }

  private static boolean hasBundle(String code) {
    return Language.class.getResource(
            "/language/messages_" + code.replace('-', '_') + ".properties")
        != null;
  }

  /** A country's bundle, such as that of pt-BR, has only what differs from its language's. */
  private static Stream<String> withCountries(String code) {
    return Stream.concat(
        Stream.of(code),
        Stream.of(Locale.getISOCountries())
            .map(country -> code + "-" + country)
            .filter(Language::hasBundle));
  }

  public static List<String> codes() {
    return ALL.stream().map(Language::code).toList();
  }

  public static Optional<Language> find(String code) {
    return ALL.stream().filter(language -> language.code.equals(code)).findFirst();
  }

  /** Chooses the first of the browser's languages that has a bundle, or else English. */
  public static Language accepted(@Nullable String header) {
    if (header == null) {
      return EN;
    }
    try {
      String tag = Locale.lookupTag(Locale.LanguageRange.parse(header), codes());
      return ALL.stream()
          .filter(language -> language.code.equalsIgnoreCase(tag))
          .findFirst()
          .orElse(EN);
    } catch (IllegalArgumentException malformed) {
      return EN;
    }
  }

  public String code() {
    return code;
  }

  /** The language's name in that language. */
  public String name() {
    return bundle.getString("language.name");
  }

  @Override
  public String toString() {
    return code;
  }

  public boolean hasDecimalComma() {
    return decimalMark == ',';
  }

  public boolean knows(String template) {
    return equals(EN) || bundle.containsKey(template);
  }

  private String translate(String key, String otherwise) {
    return bundle.containsKey(key) ? bundle.getString(key) : otherwise;
  }

  public String say(Message message) {
    return say(message.template(), message.arguments().toArray());
  }

  @SuppressWarnings(
      "AnnotateFormatMethod") // the templates are checked against their translations by a test
  public String say(String template, Object... arguments) {
    String own = translate(template, template);
    if (own.indexOf('%') < 0) {
      return own;
    }
    return String.format(Locale.ROOT, own, Arrays.stream(arguments).map(this::spell).toArray());
  }

  private Object spell(Object argument) {
    if (argument instanceof Message message) {
      return say(message);
    }
    return argument instanceof LocalDate date
        ? date(date)
        : argument instanceof Double number ? exact(number) : argument;
  }

  /**
   * A word of the API, such as a field's name or a choice, as a label. One with no label stays as
   * it is.
   */
  public String word(String word) {
    return translate("word." + word, word);
  }

  public String date(LocalDate date) {
    return dates.format(date);
  }

  public String instant(Instant instant, ZoneId zone) {
    ZonedDateTime time = instant.atZone(zone);
    return date(time.toLocalDate()) + " " + DateTimeFormatter.ofPattern("HH:mm:ss").format(time);
  }

  public String value(Value value) {
    if (value instanceof Value.Choices choices) {
      return choices.names().isEmpty() ? word("none") : String.join(", ", choices.names());
    }
    return value instanceof Value.Amount amount
        ? exact(amount.value())
        : value instanceof Value.Level level ? level.name() : word("unknown");
  }

  /** Formats a number with every digit and no grouping, as it would be typed. */
  public String exact(double value) {
    String text = BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    return text.replace('.', decimalMark);
  }

  /** Formats a number to three significant figures, but never rounds its whole part. */
  public String number(double value) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    int magnitude = value == 0 ? 0 : (int) Math.floor(Math.log10(Math.abs(value)));
    if (magnitude < -5 || magnitude > 14) {
      return marked(String.format(Locale.ROOT, "%.2e", value));
    }
    return fixed(
        value,
        Numbers.isWhole(value) ? 0 : Math.max(magnitude < 4 ? 1 : 0, FIGURES - 1 - magnitude));
  }

  public String fixed(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    // String.format gives the same, more slowly, and every answer has a reading.
    StringBuilder text =
        new StringBuilder(
            BigDecimal.valueOf(Math.abs(value))
                .setScale(decimals, RoundingMode.HALF_UP)
                .toPlainString());
    for (int at = text.length() - (decimals > 0 ? decimals + 1 : 0) - 3; at > 0; at -= 3) {
      text.insert(at, ',');
    }
    return marked((Math.copySign(1, value) < 0 ? "-" : "") + text);
  }

  public String percent(double share) {
    return Double.isFinite(share)
        ? fixed(100 * share, share > 0 && share < 0.001 ? 3 : 1) + "%"
        : NONE;
  }

  public String p(double p) {
    return p < 0.001 ? "< " + fixed(0.001, 3) : fixed(p, 3);
  }

  private String marked(String english) {
    StringBuilder own = new StringBuilder(english.length());
    for (int i = 0; i < english.length(); i++) {
      char c = english.charAt(i);
      own.append(c == ',' ? groupMark : c == '.' ? decimalMark : c == '-' && i == 0 ? '−' : c);
    }
    return own.toString();
  }
}

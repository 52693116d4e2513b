package org.riskset.language;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Message;
import org.riskset.cohort.Numbers;
import org.riskset.cohort.Value;
import org.riskset.cohort.Words;

/**
 * A language of the pages, charts and reports. A message's English template is the key of its
 * translation in {@code language/pt.txt}, where each is followed by its Portuguese on the next
 * line. A word of the API stands after a #, followed by its labels in both languages.
 */
public enum Language {
  EN,
  PT;

  private static final Map<String, String> PORTUGUESE = load();
  private static final DateTimeFormatter DAY_FIRST = DateTimeFormatter.ofPattern("dd/MM/uuuu");
  private static final DateTimeFormatter NAMED_MONTH =
      DateTimeFormatter.ofPattern("d MMM uuuu", Locale.ENGLISH);
  private static final int FIGURES = 3;
  private static final String NONE = "–";

  private static Map<String, String> load() {
    try (InputStream in = requireNonNull(Language.class.getResourceAsStream("/language/pt.txt"))) {
      List<String> lines =
          new String(in.readAllBytes(), UTF_8).lines().filter(line -> !line.isBlank()).toList();
      Map<String, String> translations = new HashMap<>();
      for (int i = 0; i + 1 < lines.size(); i += 2) {
        translations.put(lines.get(i), lines.get(i + 1).strip());
      }
      return translations;
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  /** The first of the browser's languages that there is; English if none. */
  public static Language accepted(@Nullable String header) {
    try {
      String tag =
          Locale.lookupTag(
              Locale.LanguageRange.parse(requireNonNullElse(header, "en")),
              Words.all(Language.class));
      return Words.find(Language.class, requireNonNullElse(tag, "en")).orElse(EN);
    } catch (IllegalArgumentException malformed) {
      return EN;
    }
  }

  public String code() {
    return Words.of(this);
  }

  public boolean knows(String template) {
    return this == EN || PORTUGUESE.containsKey(template);
  }

  public String say(Message message) {
    return say(message.template(), message.arguments().toArray());
  }

  @SuppressWarnings(
      "AnnotateFormatMethod") // the templates are checked against their translations by a test
  public String say(String template, Object... arguments) {
    String own = this == PT ? PORTUGUESE.getOrDefault(template, template) : template;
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
    String both = PORTUGUESE.get("#" + word);
    return both == null ? word : both.split(" \\| ", -1)[this == PT ? 1 : 0];
  }

  public String date(LocalDate date) {
    return (this == PT ? DAY_FIRST : NAMED_MONTH).format(date);
  }

  public String instant(Instant instant, ZoneId zone) {
    ZonedDateTime time = instant.atZone(zone);
    return date(time.toLocalDate()) + " " + DateTimeFormatter.ofPattern("HH:mm:ss").format(time);
  }

  public String value(Value value) {
    return value instanceof Value.Amount amount
        ? exact(amount.value())
        : value instanceof Value.Level level ? level.name() : word("unknown");
  }

  /** With every digit and no grouping, as it would be typed. */
  public String exact(double value) {
    String text = BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
    return this == PT ? text.replace('.', ',') : text;
  }

  /** To three figures, but never rounded before the decimal mark. */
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
    return Double.isFinite(value)
        ? marked(String.format(Locale.ROOT, "%,." + decimals + "f", value))
        : NONE;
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
    return (this == PT ? english.replace(',', '\u00A0').replace('.', ',') : english)
        .replaceFirst("^-", "−");
  }
}

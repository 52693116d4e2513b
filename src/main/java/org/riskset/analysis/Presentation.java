package org.riskset.analysis;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Condition;
import org.riskset.language.Language;
import org.riskset.language.Rounded;
import org.riskset.result.GroupHeading;
import org.riskset.stats.Estimate;

/** What a result needs in order to be put into words: its answer's parameters, and a language. */
public record Presentation(Answer answer, Language language) {
  public <T> Optional<T> find(Parameter<T> parameter) {
    return answer.used(parameter);
  }

  public <T> T get(Parameter<T> parameter) {
    return find(parameter).orElseThrow();
  }

  public ResultLabels labels() {
    return new ResultLabels(answer.head().definition(), language);
  }

  /** The label of the word that a parameter was given. */
  public String word(Parameter<? extends Enum<?>> choice) {
    return language.word(Words.of(get(choice)));
  }

  public String unit() {
    return word(CommonParameters.UNIT);
  }

  /** A length of time, as in "12 months". */
  public String duration(double time) {
    return labels().duration(time, get(CommonParameters.UNIT));
  }

  /** The unit and the zero of time, as in "months since diagnosis". */
  public Message timeScale() {
    return switch (get(CommonParameters.SCALE)) {
      case ORIGIN -> Message.of("%s since %s", unit(), labels().origin());
      case ENTRY -> Message.of("%s since entry", unit());
      case AGE -> Message.of("age in %s", unit());
      case CALENDAR -> Message.of("%s since 1970", unit());
    };
  }

  /** The labels of the outcomes that count as the event. */
  public String event() {
    return labels().outcomes(get(CommonParameters.EVENT));
  }

  /** The conditions on the patients' values and on their dates of entry, or nothing. */
  public String conditions() {
    Stream<Message> entered =
        Stream.concat(
            find(CommonParameters.ENTERED_FROM)
                .map(day -> Message.of("entry on or after %s", LocalDate.parse(day)))
                .stream(),
            find(CommonParameters.ENTERED_TO)
                .map(day -> Message.of("entry on or before %s", LocalDate.parse(day)))
                .stream());
    return Stream.concat(
            answer.allUsed(CommonParameters.WHERE).stream().map(labels()::condition),
            entered.map(language::say))
        .collect(Collectors.joining("; "));
  }

  /** The values of the patient for whom a curve is predicted, or nothing. */
  public String profile() {
    return answer.settings("profile").entrySet().stream()
        .map(value -> labels().condition(new Condition(value.getKey(), "=", value.getValue())))
        .collect(Collectors.joining("; "));
  }

  /** What the analysis's curve estimates. */
  public String axis() {
    return language.word(axisWord());
  }

  public boolean hasCurve() {
    return !axis().equals(axisWord());
  }

  private String axisWord() {
    return "axis " + answer.analysis().name();
  }

  public boolean curveIsShare() {
    return answer.analysis().has(Analysis.Trait.CURVE_OF_SHARES);
  }

  /** The word for the ratios of the analysis's model. */
  public String ratioWord() {
    return "ratio " + answer.analysis().name().split("/", -1)[0];
  }

  /** A group's label, or nothing for the one group of an answer that is not divided. */
  public String label(GroupHeading group) {
    return labels().group(group.levels());
  }

  /** A group's label, or the word for everyone. */
  public String name(GroupHeading group) {
    return group.levels().isEmpty() ? language.word("all") : label(group);
  }

  /** The label of a group of which only the name is at hand, as in a table's cell. */
  public String groupNamed(String name) {
    return levelsOf(name).map(labels()::group).orElse(name);
  }

  /** A name joins the levels of {@code by}, and for a curve those of {@code strata} too. */
  private Optional<Map<String, String>> levelsOf(String name) {
    List<String> by = find(CommonParameters.BY).orElse(List.of());
    List<String> all =
        Stream.concat(by.stream(), find(CommonParameters.STRATA).orElse(List.of()).stream())
            .distinct()
            .toList();
    return levelsOf(name, all).or(() -> levelsOf(name, by));
  }

  private Optional<Map<String, String>> levelsOf(String name, List<String> categories) {
    String[] parts = name.split(", ", categories.size());
    if (parts.length != categories.size()) {
      return Optional.empty();
    }
    Map<String, String> levels = new LinkedHashMap<>();
    IntStream.range(0, parts.length).forEach(i -> levels.put(categories.get(i), parts[i]));
    return levels.entrySet().stream().allMatch(level -> hasLevel(level.getKey(), level.getValue()))
        ? Optional.of(levels)
        : Optional.empty();
  }

  /** Whether a category declares a level. The site declares none, and may have any. */
  public boolean hasLevel(String category, String level) {
    Levels levels = labels().declaredLevels(category);
    return levels == null || levels.code(level) >= 0;
  }

  /** The categories whose levels head columns: those that its own parameters name. */
  public List<String> countedCategories() {
    return answer.analysis().own().stream()
        .filter(parameter -> parameter.form() == Parameter.Form.CATEGORIES)
        .flatMap(parameter -> find(parameter).stream())
        .map(Object::toString)
        .filter(name -> labels().declaredLevels(name) != null)
        .toList();
  }

  public String number(double value) {
    return language.number(value);
  }

  /** A value of the analysis's curve. */
  public Rounded rounded(Estimate value) {
    return curveIsShare()
        ? Rounded.percent(language, value.estimate(), value.lower(), value.upper())
        : Rounded.number(language, value.estimate(), value.lower(), value.upper());
  }

  /** An estimate with its limits, if it has any: "45% (95% CI 41% to 49%)". */
  public String withLimits(Rounded value) {
    String none = number(Double.NaN);
    return value.lower().equals(none) && value.upper().equals(none)
        ? value.estimate()
        : language.say(
            Message.of("%s (%s)", value.estimate(), limits(value.lower(), value.upper())));
  }

  /** The limits alone: "41% to 49%". */
  public String span(Rounded value) {
    return language.say(Message.of("%s to %s", value.lower(), value.upper()));
  }

  public Message limitsHeading() {
    return Message.of("%s%% CI", confidence());
  }

  public Message limits(double lower, double upper) {
    return limits(number(lower), number(upper));
  }

  public Message limits(String lower, String upper) {
    return Message.of("%s%% CI %s to %s", confidence(), lower, upper);
  }

  private String confidence() {
    return language.exact(
        BigDecimal.valueOf(get(CommonParameters.LEVEL)).movePointRight(2).doubleValue());
  }
}

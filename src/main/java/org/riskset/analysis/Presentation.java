package org.riskset.analysis;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.label.Reshaping;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Condition;
import org.riskset.language.Language;
import org.riskset.language.Rounded;
import org.riskset.result.GroupHeading;
import org.riskset.rows.select.Truncation;
import org.riskset.stats.Estimate;

/** What a result needs in order to be put into words: its answer's parameters, and a language. */
public record Presentation(Answer answer, Language language) {
  /** The name of the parameter that weights a curve's patients. */
  public static final String ADJUST = "adjust";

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
      case STATE -> Message.of("%s since entering the state", unit());
    };
  }

  /** The labels of the outcomes that count as the event. */
  public String event() {
    return reshaping().event().orElseGet(() -> labels().outcomes(get(CommonParameters.EVENT)));
  }

  /** The labels of the competing outcomes or states, or nothing. */
  public String competing() {
    return answer.items(CommonParameters.COMPETING).stream()
        .map(reshaping()::state)
        .reduce((first, second) -> language.say(Message.of("%s or %s", first, second)))
        .orElse("");
  }

  /** The landmark, the lags and the states that are in force. */
  public Reshaping reshaping() {
    Map<String, Double> lags = new LinkedHashMap<>();
    answer
        .settings(CommonParameters.LAG.name())
        .forEach((name, lag) -> lags.put(name, Double.valueOf(lag)));
    return new Reshaping(
        labels(),
        get(CommonParameters.UNIT),
        find(CommonParameters.LANDMARK).orElse(null),
        lags,
        find(CommonParameters.STATES).orElse(null),
        answer.items(CommonParameters.TRANSITION));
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
            Stream.concat(entered, truncation().stream()).map(language::say))
        .collect(Collectors.joining("; "));
  }

  private Optional<Message> truncation() {
    return find(CommonParameters.TRUNCATION)
        .map(
            source ->
                source.equals(Truncation.CUTOFF)
                    ? Message.of("patients whose event came by the cutoff")
                    : Message.of(
                        "patients whose event came by their limit (%s)",
                        labels().variable(source)));
  }

  /** The values of the patient for whom a curve is predicted, or nothing. */
  public String profile() {
    return answer.settings("profile").entrySet().stream()
        .map(value -> labels().condition(new Condition(value.getKey(), "=", value.getValue())))
        .collect(Collectors.joining("; "));
  }

  /** The category for each of whose levels a model's predictions are averaged, if there is one. */
  private List<String> standardised() {
    return answer.parameters().path("standardise").isTextual()
        ? List.of(answer.parameters().path("standardise").asText())
        : List.of();
  }

  /** What the analysis's curve estimates. */
  public String axis() {
    return markedIfAdjusted(
        language.word(standardised().isEmpty() ? axisWord() : "axis standardised"));
  }

  /** The labels of the terms for which the curves are adjusted, or nothing. */
  public String adjustedFor() {
    return answer
        .parameters()
        .path(ADJUST)
        .valueStream()
        .map(term -> labels().term(term.asText()))
        .collect(Collectors.joining(", "));
  }

  /** The name of an estimate, which says so if it is adjusted. */
  public String markedIfAdjusted(String name) {
    return answer.parameters().has(ADJUST) ? language.say(Message.of("%s (adjusted)", name)) : name;
  }

  public Message markedIfAdjusted(Message name) {
    return answer.parameters().has(ADJUST) ? Message.of("%s (adjusted)", name) : name;
  }

  /** The sentences without which its figures would be misread, wherever they are shown. */
  public List<Message> qualifications() {
    List<Message> sentences = new ArrayList<>(reshaping().sentences());
    if (!adjustedFor().isEmpty()) {
      sentences.add(
          Message.of("Adjusted by weighting for %s. Counts are not weighted.", adjustedFor()));
    }
    for (String category : standardised()) {
      sentences.add(
          Message.of(
              "Each curve is the model's mean prediction for all the patients, as if they all had that level of %s.",
              labels().variable(category)));
    }
    return sentences;
  }

  public boolean hasCurve() {
    return !language.word(axisWord()).equals(axisWord());
  }

  private String axisWord() {
    String word = "axis " + answer.analysis().name();
    return find(CommonParameters.TRUNCATION).isPresent() ? word + " truncated" : word;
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
    if (!standardised().isEmpty()) {
      return levelsOf(name, standardised());
    }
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

  public Message limits(String lower, String upper) {
    return Message.of("%s%% CI %s to %s", confidence(), lower, upper);
  }

  private String confidence() {
    return language.exact(
        BigDecimal.valueOf(get(CommonParameters.LEVEL)).movePointRight(2).doubleValue());
  }
}

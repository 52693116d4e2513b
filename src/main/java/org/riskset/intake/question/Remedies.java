package org.riskset.intake.question;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Remedy;
import org.riskset.format.cell.NumberText;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.result.Causes;

/**
 * Turns a file's problems into questions, and applies their answers to its mapping. The mapping may
 * be proposed, or reused from an earlier import.
 */
public final class Remedies {
  public static final String MISSING = "missing";
  private static final String KEEP = "keep";
  public static final String ADD = "add";
  public static final String LEVEL = "level:";
  private static final int MOST_LEVELS_OFFERED = 60;

  /** Where a mapping names a covariate's column. */
  private record Source(ObjectNode covariates, String covariate) {
    ObjectNode options() {
      JsonNode given = covariates.path(covariate);
      return given.isObject()
          ? (ObjectNode) given
          : covariates.putObject(covariate).put("column", given.asText());
    }

    String column() {
      JsonNode given = covariates.path(covariate);
      return (given.isObject() ? given.path("column") : given).asText();
    }
  }

  private final FileProfile file;
  private final ObjectNode mapping;
  private final CohortPlan cohort;
  private final Interview interview;

  public Remedies(FileProfile file, ObjectNode mapping, CohortPlan cohort, Interview interview) {
    this.file = file;
    this.mapping = mapping;
    this.cohort = cohort;
    this.interview = interview;
  }

  private Optional<Source> source(Column column) {
    return Stream.concat(Stream.of(mapping), mapping.path("repeats").valueStream())
        .map(owner -> owner.path("covariates"))
        .flatMap(
            covariates ->
                covariates.properties().stream()
                    .map(field -> new Source((ObjectNode) covariates, field.getKey())))
        .filter(source -> file.find(source.column()).filter(column::equals).isPresent())
        .findFirst();
  }

  public boolean isCovariate(Column column) {
    return source(column).isPresent();
  }

  /** Returns the question whose answer would fix a cause, if there is one. */
  public Optional<Question> question(Causes.Cause cause) {
    Remedy remedy = cause.first().remedy();
    if (remedy == null) {
      return Optional.empty();
    }
    Optional<Column> column = Optional.ofNullable(cause.first().column()).flatMap(file::find);
    String cell = requireNonNullElse(cause.first().value(), "");
    boolean oneValue = cause.value() != null;
    if (FormatQuestions.covers(remedy)) {
      return Optional.of(FormatQuestions.raised(remedy, column.orElse(null), cell));
    }
    return switch (remedy) {
      case NEW_IDS -> Optional.of(newIds());
      case UNDATED -> Optional.of(undated());
      case STATUS -> column.filter(c -> oneValue).map(c -> StatusCodes.question(c, cell, cohort));
      case LEVEL, MISSING -> column.filter(c -> oneValue).map(c -> value(c, cell));
      case LIMITS -> column.map(Remedies::limits);
      case UNIT -> column.filter(c -> source(c).isPresent()).map(Remedies::unit);
      default -> Optional.empty();
    };
  }

  /** Asks whether a value such as 999 stands for a missing one. */
  public void doubt(Column column, String cell) {
    interview.raise(value(column, cell));
  }

  private static String prefix(Column column) {
    return "value:" + column.name() + ":";
  }

  /** Lists what a cell that cannot be read may stand for. The covariate's name may be blank. */
  public static List<Choice> meanings(
      String cell, String covariate, CohortPlan cohort, boolean isNumber) {
    List<Choice> choices = new ArrayList<>();
    List<String> levels = cohort.levels(covariate);
    choices.add(Choice.of(MISSING, Message.of("A missing value")));
    if (levels.contains(cell) || (levels.isEmpty() && isNumber)) {
      choices.add(Choice.of(KEEP, Message.of("A true value")));
    } else {
      levels.stream()
          .limit(MOST_LEVELS_OFFERED)
          .forEach(
              level ->
                  choices.add(Choice.of(LEVEL + level, Message.of("The level %s", quote(level)))));
      if (!levels.isEmpty() && cohort.mayAddLevels() && CohortPlan.isLine(cell)) {
        choices.add(Choice.of(ADD, Message.of("A new level: add it to %s now", covariate)));
      } else {
        choices.add(Choice.of(KEEP, Message.of("A mistake: these rows are problems")));
      }
    }
    return choices;
  }

  private Question value(Column column, String cell) {
    List<Choice> choices =
        meanings(
            column.isLabelledCodes() && column.labels().has(cell)
                ? column.labels().described(cell)
                : cell,
            source(column).map(Source::covariate).orElse(""),
            cohort,
            NumberText.of(cell).isNumber() && !column.isDate());
    return new Question(
        "value",
        prefix(column) + cell,
        column,
        Message.of("What is %s in %s?", quote(column.labels().described(cell)), column.quoted()),
        choices,
        false);
  }

  private static Question limits(Column column) {
    return limits(column.name()).on(column);
  }

  public static Question limits(String name) {
    return new Question(
        "limits",
        "limits:" + name,
        null,
        Message.of("What is to stand for a value of %s beyond a limit, such as <0.5?", quote(name)),
        List.of(
            Choice.of("value", Message.of("The limit itself")),
            Choice.of("half", Message.of("Half of a lower limit, and an upper limit itself")),
            Choice.of(MISSING, Message.of("A missing value"))),
        false);
  }

  private static Question unit(Column column) {
    return new Question(
        "units",
        "units:" + column.name(),
        column,
        Message.of(
            "Only some numbers in %s are written with %s. Are all in that unit?",
            column.quoted(), quote(column.unit())),
        List.of(
            Choice.of("true", Message.of("Yes")),
            Choice.of("false", Message.of("No: these rows are problems"))),
        false);
  }

  private static Question undated() {
    return Question.of(
        "undated",
        Message.of("What is to be done with the values of a visit whose date is blank?"),
        List.of(
            Choice.of("skip", Message.of("Leave those values out, and keep the patient")),
            Choice.of("problem", Message.of("Nothing: these rows are problems"))));
  }

  public static Question newIds() {
    return Question.of(
        "newIds",
        Message.of("Are the ids that resemble known ones new patients?"),
        List.of(
            Choice.of("false", Message.of("No: I will restore the ids in the file")),
            Choice.of("true", Message.of("Yes: enrol them"))));
  }

  /** Writes the answers that have been given into the mapping and the definition. */
  public void apply() {
    if ("true".equals(answered(newIds()))) {
      mapping.put("newIds", true);
    }
    if ("skip".equals(answered(undated())) && mapping.has("at")) {
      mapping.put("undated", "skip");
    }
    file.find(mapping.at("/status/column").asText())
        .filter(column -> mapping.has("status"))
        .ifPresent(this::applyCodes);
    for (Column column : file.columns()) {
      interview.answeredAfter(prefix(column)).forEach(cell -> applyValue(column, cell));
      boolean settable =
          Stream.of("limits:", "units:")
              .anyMatch(kind -> interview.given(kind + column.name()).isPresent());
      if (settable) {
        source(column).ifPresent(source -> applyNumberOptions(column, source));
      }
    }
  }

  private @Nullable String answered(Question question) {
    return interview.given(question.id()).isEmpty() ? null : interview.decide(question, null);
  }

  /**
   * Applies the answers about status codes, except those that the proposal asked about and has
   * already written.
   */
  private void applyCodes(Column column) {
    Set<String> asked =
        interview.decisions().stream()
            .map(known -> known.question().id())
            .collect(Collectors.toSet());
    for (String code : interview.answeredAfter(StatusCodes.prefix(column))) {
      Question question = StatusCodes.question(column, code, cohort);
      String answer = asked.contains(question.id()) ? null : answered(question);
      if (answer != null) {
        StatusCodes.write(
            mapping.withObjectProperty("status"),
            column.labels().keyOf(code),
            answer,
            cohort,
            true);
      }
    }
  }

  private void applyNumberOptions(Column column, Source source) {
    String limits = answered(limits(column));
    if (limits != null) {
      source.options().put("limits", limits);
    }
    if ("true".equals(answered(unit(column)))) {
      source.options().put("unit", column.unit());
    }
  }

  private void applyValue(Column column, String cell) {
    Source source = source(column).orElse(null);
    Question question = value(column, cell);
    String level = column.labels().labelOf(cell);
    // Once the level has been added, the answer needs no further action.
    boolean added =
        source != null
            && cohort.levels(source.covariate()).contains(level)
            && interview.given(question.id()).filter(ADD::equals).isPresent();
    String answer = added ? KEEP : requireNonNullElse(interview.decide(question, null), KEEP);
    if (answer.equals(MISSING)) {
      addMissing(source == null ? mapping.withObjectProperty("format") : source.options(), cell);
    }
    if (source == null) {
      return;
    }
    if (answer.equals(MISSING)) {
      cohort.removeLevel(source.covariate(), cell);
    } else if (answer.equals(ADD)) {
      cohort.addLevel(source.covariate(), level);
    } else if (answer.startsWith(LEVEL)) {
      source
          .options()
          .withObjectProperty("values")
          .put(column.labels().keyOf(cell), answer.substring(LEVEL.length()));
    }
  }

  private static void addMissing(ObjectNode owner, String cell) {
    JsonNode listed = owner.path(MISSING);
    if (listed.isValueNode()) {
      owner.putArray(MISSING).add(listed);
    }
    owner.withArrayProperty(MISSING).add(cell);
  }
}

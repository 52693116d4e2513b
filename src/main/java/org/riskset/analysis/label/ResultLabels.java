package org.riskset.analysis.label;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Numbers;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.cohort.time.Unit;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;
import org.riskset.language.Language;

/** Gives the labels that people read, for the names that an answer holds. */
public record ResultLabels(Definition definition, Language language) {
  private static final Pattern RANGE =
      Pattern.compile("(\\d+(?:[.,]\\d+)?) ?[-–] ?(\\d+(?:[.,]\\d+)?)");
  private static final Pattern OPEN_RANGE = Pattern.compile("(\\d+(?:[.,]\\d+)?)\\+");

  /** Such as ageGroup, but not eGFR or HbA1c. */
  private static final Pattern CAMEL_CASE = Pattern.compile("\\p{Ll}{2,}(\\p{Lu}\\p{Ll}{2,})+");

  private static final Pattern LOWER_CASE_FIRST = Pattern.compile("\\p{Ll}+( .*)?");

  /** The label of a covariate, of the site, or of an outcome that is used as a covariate. */
  public String variable(String name) {
    Covariate covariate = definition.covariates().find(name);
    if (covariate instanceof Covariate.Ticked ticked) {
      return variable(ticked.of()) + " (" + guidance(ticked.of()).labelOf(ticked.level()) + ")";
    }
    if (covariate == null) {
      return name.equals(Variable.SITE) ? language.say(Message.of("Site")) : outcome(name);
    }
    return requireNonNullElseGet(covariate.label(), () -> spelledOut(name));
  }

  public Optional<String> unit(String variable) {
    return Optional.ofNullable(guidance(variable).unit());
  }

  /** An amount of a number, as in "10 years" or "1 unit". */
  public String amount(String variable, double amount) {
    String unit =
        unit(variable)
            .map(own -> timeUnit(own).map(time -> unitWord(time, amount)).orElse(own))
            .orElse(language.say(amount == 1 ? Message.of("unit") : Message.of("units")));
    return written(amount) + " " + unit;
  }

  /** A value of a number, rounded for a sentence, as in "63.5 years". */
  public String value(String variable, double value) {
    return language.number(value)
        + unit(variable)
            .map(own -> " " + timeUnit(own).map(time -> unitWord(time, value)).orElse(own))
            .orElse("");
  }

  /** A length of time, as in "12 months". */
  public String duration(double time, Unit unit) {
    return written(time) + " " + unitWord(unit, time);
  }

  private String written(double amount) {
    return Numbers.isWhole(amount) ? language.number(amount) : language.exact(amount);
  }

  private String unitWord(Unit unit, double amount) {
    String plural = Words.of(unit);
    return language.word(amount == 1 ? plural.substring(0, plural.length() - 1) : plural);
  }

  private static Optional<Unit> timeUnit(String typed) {
    return Stream.of(Unit.values())
        .filter(
            unit -> Language.ALL.stream().anyMatch(any -> any.word(Words.of(unit)).equals(typed)))
        .findFirst();
  }

  public String variables(Collection<String> names) {
    return names.stream().map(this::variable).collect(Collectors.joining(" / "));
  }

  public String variableWithUnit(String name) {
    return variable(name) + unit(name).map(unit -> " (" + unit + ")").orElse("");
  }

  /** What happens at time 0, as in "months since diagnosis". */
  public String origin() {
    return requireNonNullElse(
        definition.protocol().originLabel(), language.say(Message.of("the origin")));
  }

  public String outcome(String name) {
    int index = definition.outcomeIndex(name);
    String label = index < 0 ? null : definition.outcomes().get(index).label();
    if (label != null) {
      return label;
    }
    return name.equals("death") ? language.say(Message.of("Death")) : spelledOut(name);
  }

  /** Several outcomes, any of which counts. */
  public String outcomes(List<String> names) {
    return names.stream()
        .map(this::outcome)
        .reduce((first, second) -> language.say(Message.of("%s or %s", first, second)))
        .orElse("");
  }

  public String level(String variable, String level) {
    Covariate covariate = definition.covariates().find(variable);
    String declared = guidance(variable).labels().get(level);
    if (declared != null) {
      return declared;
    }
    if (covariate instanceof Covariate.Ticked) {
      return language.say(level.equals("yes") ? Message.of("Yes") : Message.of("No"));
    }
    if (covariate == null && definition.outcomeIndex(variable) >= 0) {
      return language.say(level.equals("1") ? Message.of("After") : Message.of("Not yet"));
    }
    return covariate instanceof Covariate.Band band && !band.of().equals(Covariate.Band.ORIGIN)
        ? range(level)
        : level;
  }

  private String range(String level) {
    Matcher closed = RANGE.matcher(level);
    if (closed.matches()) {
      return language.say(Message.of("%s to %s", closed.group(1), closed.group(2)));
    }
    Matcher open = OPEN_RANGE.matcher(level);
    return open.matches() ? language.say(Message.of("%s or more", open.group(1))) : level;
  }

  /** A group, as in "Age group: 61 to 80". The one group of everyone has no levels and no label. */
  public String group(Map<String, String> levels) {
    return levels.entrySet().stream()
        .map(level -> variable(level.getKey()) + ": " + level(level.getKey(), level.getValue()))
        .collect(Collectors.joining(", "));
  }

  /** A group's levels alone, for a place that has already named their categories. */
  public String levels(Map<String, String> levels) {
    return levels.entrySet().stream()
        .map(level -> level(level.getKey(), level.getValue()))
        .collect(Collectors.joining(" / "));
  }

  /** A term of a model, or one of its columns, such as {@code age:sex=M}. */
  public String term(String term) {
    TimedColumn timed =
        TimedColumn.of(term)
            .filter(own -> !TermPart.isVariable(definition, own.timeName()))
            .orElse(null);
    if (timed != null) {
      Message time =
          timed.isSlope()
              ? Message.of("logarithm of time")
              : Message.of("period %s", timed.period());
      return term(timed.column()) + " × " + language.say(time);
    }
    List<TermPart> parts = TermPart.split(term, definition);
    if (parts.isEmpty()) {
      return language.word(term);
    }
    return parts.stream().map(this::part).collect(Collectors.joining(" × "));
  }

  private String part(TermPart part) {
    String label = variable(part.variable());
    String level = part.level();
    if (part.spline()) {
      return language.say(
          level == null
              ? Message.of("%s (spline)", label)
              : Message.of("%s (spline, column %s)", label, level));
    }
    if (level != null) {
      return label + ": " + level(part.variable(), level);
    }
    return part.logarithm() ? language.say(Message.of("%s (logarithm)", label)) : label;
  }

  /** A condition, as in "Sex: Female" or "Age ≥ 50 years". */
  public String condition(Condition condition) {
    String name = condition.variable();
    String operand = condition.operand().strip();
    Levels levels = declaredLevels(name);
    if (levels == null && !name.equals(Variable.SITE)) {
      OptionalDouble number = Numbers.parse(operand);
      return variable(name)
          + " "
          + condition.sign()
          + " "
          + (number.isPresent() ? language.exact(number.getAsDouble()) : operand)
          + unit(name).map(unit -> " " + unit).orElse("");
    }
    boolean single = levels == null || levels.code(operand) >= 0;
    String named =
        (single ? List.of(operand) : Stream.of(operand.split(",", -1)).map(String::strip).toList())
            .stream()
                .map(level -> level(name, level))
                .reduce((first, second) -> language.say(Message.of("%s or %s", first, second)))
                .orElse("");
    return condition.operator().equals("!=")
        ? language.say(Message.of("%s: other than %s", variable(name), named))
        : variable(name) + ": " + named;
  }

  /** The levels of a covariate that analyses take as a category, or else null. */
  public @Nullable Levels declaredLevels(String name) {
    return definition.covariates().names().contains(name)
        ? Variable.covariate(definition, name).levels()
        : null;
  }

  /** A covariate's value at entry has the unit and the level labels of that covariate. */
  private Guidance guidance(String variable) {
    Guidance own = definition.protocol().guidanceOf(variable);
    return own.equals(Guidance.NONE)
            && definition.covariates().find(variable) instanceof Covariate.Baseline baseline
        ? guidance(baseline.of())
        : own;
  }

  /** Makes a label for a name that has none: ageGroup and age_group become "Age group". */
  private static String spelledOut(String name) {
    String words =
        CAMEL_CASE.matcher(name).matches()
            ? name.replaceAll("(?=\\p{Lu})", " ").toLowerCase(Locale.ROOT)
            : name.replace('_', ' ');
    return LOWER_CASE_FIRST.matcher(words).matches()
        ? words.substring(0, 1).toUpperCase(Locale.ROOT) + words.substring(1)
        : words;
  }
}

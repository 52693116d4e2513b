package org.riskset.web.analysis;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.label.TermPart;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/** Turns an analysis's parameters into a form, and a filled form into the API's query. */
public final class QuestionForm {
  static final String AS_OF_DATE = "asOfDate";
  private static final String TERMS = "terms";
  private static final String EXTRA_TERMS = "extraTerms";
  private static final List<Parameter<?>> PROMINENT =
      List.of(CommonParameters.BY, CommonParameters.EVENT);

  private static final List<Parameter<?>> OF_MOVES =
      List.of(CommonParameters.STATES, CommonParameters.TRANSITION);
  private static final List<Parameter<?>> OF_ONE_EVENT =
      List.of(
          CommonParameters.EVENT,
          CommonParameters.COMPETING,
          CommonParameters.RECURRENT,
          CommonParameters.TRANSITION);

  private final Form form;
  private final Analysis analysis;
  private final Definition definition;
  private final Language language;
  private final VariableChoices variables;
  private final ConditionMenu conditions;

  QuestionForm(Form form, Analysis analysis, VariableChoices variables) {
    this.form = form;
    this.analysis = analysis;
    this.variables = variables;
    definition = variables.labels().definition();
    language = variables.labels().language();
    conditions = new ConditionMenu(form, variables);
    if (form.has(EXTRA_TERMS)) {
      form.set(
          TERMS,
          Stream.concat(form.all(TERMS).stream(), Stream.of(form.text(EXTRA_TERMS))).toList());
    }
  }

  public ConditionMenu conditions() {
    return conditions;
  }

  /** Returns the form as a query, without the parameters that are blank or have their default. */
  Map<String, List<String>> query() {
    conditions.submit();
    settings().forEach(settings -> settings.submit(inModel(settings)));
    Map<String, List<String>> query = new LinkedHashMap<>();
    for (Parameter<?> parameter : analysis.parameters()) {
      List<String> given =
          form.all(parameter.name()).stream()
              .flatMap(String::lines)
              .map(String::strip)
              .filter(text -> !text.isEmpty())
              .toList();
      String joined = canonical(parameter, String.join(",", given));
      if (!given.isEmpty() && !joined.equals(parameter.fallback())) {
        query.put(
            parameter.name(),
            parameter.form() == Parameter.Form.REPEATED ? given : List.of(joined));
      }
    }
    if (form.has(AS_OF_DATE)) {
      Instant end =
          Ticks.toDate(Clock.DATE.parse(form.text(AS_OF_DATE)))
              .plusDays(1)
              .atStartOfDay(definition.timeZone())
              .toInstant()
              .minusNanos(1000);
      query.compute(
          CommonParameters.AS_OF.name(),
          (name, old) -> end.isAfter(Instant.now()) ? null : List.of(end.toString()));
    }
    return query;
  }

  /**
   * Converts decimal commas to points, in a single number and in a list separated by semicolons.
   */
  private static String canonical(Parameter<?> parameter, String text) {
    boolean commas =
        parameter.form() == Parameter.Form.NUMBER
            || (parameter.form() == Parameter.Form.NUMBERS && text.contains(";"));
    return commas ? text.replace(',', '.').replaceAll(";\\s*$", "").replace(';', ',') : text;
  }

  /** The controls that most questions need. */
  public List<Field> main() {
    Stream<Parameter<?>> states =
        analysis.has(Analysis.Trait.EVERY_STATE)
            ? Stream.of(CommonParameters.STATES)
            : Stream.empty();
    return fields(
        Stream.of(states, analysis.own().stream().filter(own -> !own.rare()), PROMINENT.stream())
            .flatMap(some -> some));
  }

  public Field states() {
    return field(CommonParameters.STATES);
  }

  /** The moves between the ticked states, or null if the analysis takes no transition. */
  public @Nullable Field transition() {
    Parameter<?> parameter = CommonParameters.TRANSITION;
    if (!applies(parameter)) {
      return null;
    }
    // While the states are being ticked, a move between the earlier ones is dropped.
    String chosen = form.has("menus") ? "" : form.text(parameter.name());
    return field(parameter)
        .hinted(
            language.say(
                Message.of(
                    "Only time in the first state counts, and other moves from it compete.")))
        .as(
            "select",
            new TransitionMenu(variables, listed(CommonParameters.STATES)).choices(chosen));
  }

  public boolean usesTransition() {
    return anyGiven(OF_MOVES.stream());
  }

  private boolean applies(Parameter<?> parameter) {
    return analysis.has(Analysis.Trait.EVERY_STATE)
        ? !OF_ONE_EVENT.contains(parameter)
        : !(analysis.has(Analysis.Trait.BY_CALENDAR_DAY)
            && CommonParameters.RESHAPING.contains(parameter));
  }

  /** A control for each variable of the model, if it predicts. They follow the ticked terms. */
  public List<Field> profile() {
    return settings(VariableSettings.PROFILE);
  }

  public List<Field> references() {
    return settings(VariableSettings.REFERENCE);
  }

  /** The options that are seldom used. */
  public List<Field> options() {
    Stream<Field> extra =
        analysis.own().stream()
            .filter(own -> own.name().equals(TERMS))
            .map(
                own ->
                    form.field(EXTRA_TERMS, language.say(Message.of("Further terms")))
                        .hinted("log(age), spline(age), age:sex"));
    return Stream.concat(extra, fields(analysis.own().stream().filter(Parameter::rare)).stream())
        .toList();
  }

  /** The controls of time, missing values and earlier dates. */
  public List<Field> selection() {
    Field date =
        form.field(AS_OF_DATE, language.say(Message.of("As recorded by the end of"))).as("date");
    return Stream.concat(Stream.of(date), fields(selecting()).stream()).toList();
  }

  public boolean usesOptions() {
    return anyGiven(analysis.own().stream().filter(Parameter::rare));
  }

  public boolean usesSelection() {
    return anyGiven(selecting()) || form.has(AS_OF_DATE);
  }

  private boolean anyGiven(Stream<Parameter<?>> parameters) {
    return parameters.anyMatch(
        parameter ->
            form.has(parameter.name())
                && !form.text(parameter.name()).equals(parameter.fallback()));
  }

  private static Stream<Parameter<?>> selecting() {
    return CommonParameters.ALL.stream()
        .filter(
            parameter ->
                !PROMINENT.contains(parameter)
                    && !OF_MOVES.contains(parameter)
                    && !List.of(CommonParameters.FRESH, CommonParameters.WHERE)
                        .contains(parameter));
  }

  private List<Field> fields(Stream<Parameter<?>> parameters) {
    return parameters
        .filter(parameter -> applies(parameter) && !VariableSettings.suits(parameter))
        .filter(
            parameter ->
                parameter.form() != Parameter.Form.DATE || definition.clock() == Clock.DATE)
        .map(this::field)
        .toList();
  }

  private Stream<VariableSettings> settings() {
    return analysis.own().stream()
        .filter(VariableSettings::suits)
        .map(parameter -> new VariableSettings(form, parameter, variables));
  }

  private List<Field> settings(String name) {
    return settings()
        .filter(settings -> settings.parameter().name().equals(name))
        .flatMap(settings -> settings.fields(inModel(settings)).stream())
        .toList();
  }

  /** The variables of the ticked terms that take a setting. A profile names its stratum too. */
  private List<String> inModel(VariableSettings settings) {
    return analysis.parameters().stream()
        .filter(
            parameter ->
                parameter.form() == Parameter.Form.TERMS
                    || (settings.isProfile() && parameter.equals(CommonParameters.STRATA)))
        .flatMap(parameter -> listed(parameter).stream())
        .flatMap(term -> TermPart.split(term.replace(" ", ""), definition).stream())
        .filter(
            part -> settings.isProfile() || part.spline() || variables.isCategory(part.variable()))
        .map(TermPart::variable)
        .distinct()
        .toList();
  }

  private List<String> listed(Parameter<?> parameter) {
    return form.all(parameter.name()).stream()
        .flatMap(text -> Parameter.split(text).stream())
        .toList();
  }

  private Field field(Parameter<?> parameter) {
    String name = parameter.name();
    if (parameter.fallback() != null && parameter.form() == Parameter.Form.CHOICE) {
      form.suggest(name, parameter.fallback());
    }
    List<Choice> among = choices(parameter);
    if (!among.isEmpty()) {
      form.set(name, listed(parameter));
    }
    Field field =
        form.field(name, language.word("parameter " + name)).hinted(language.say(parameter.help()));
    return switch (parameter.form()) {
      case FLAG -> field.as("checks", List.of(new Choice("true", language.word("yes"))));
      case CHOICE, CATEGORY, QUANTITY ->
          field.as("select", parameter.fallback() == null ? Choice.optional("", among) : among);

      default ->
          !among.isEmpty()
              ? field.as("checks", among)
              : parameter.form() == Parameter.Form.DATE
                      || (parameter.equals(CommonParameters.CUTOFF)
                          && definition.clock() == Clock.DATE)
                  ? field.as("date")
                  : field;
    };
  }

  private List<Choice> choices(Parameter<?> parameter) {
    return switch (parameter.form()) {
      case CHOICE -> Choice.words(language, parameter.choices());
      case OUTCOMES -> variables.outcomes();
      case CATEGORIES -> variables.categories();
      case QUANTITY ->
          Stream.concat(
                  variables.numbers().stream(),
                  Choice.words(language, parameter.choices()).stream())
              .toList();
      case CATEGORY ->
          Stream.concat(
                  variables.categories().stream(),
                  Choice.words(language, parameter.choices()).stream())
              .toList();
      case TERMS -> variables.terms(listed(parameter));
      default -> List.of();
    };
  }
}

package org.riskset.web.analysis;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Variable;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.PageRequest;

/** Turns an analysis's parameters into a form, and a filled form into the API's query. */
public final class QuestionForm {
  static final String AS_OF_DATE = "asOfDate";
  private static final List<Parameter<?>> PROMINENT =
      List.of(CommonParameters.BY, CommonParameters.EVENT);

  private final Form form;
  private final Analysis analysis;
  private final Definition definition;
  private final Language language;

  QuestionForm(Form form, Analysis analysis, Definition definition, Language language) {
    this.form = form;
    this.analysis = analysis;
    this.definition = definition;
    this.language = language;
  }

  /** Returns the form as a query, without the parameters that are blank or have their default. */
  Map<String, List<String>> query() {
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

  public static String encode(Map<String, List<String>> query) {
    return query.entrySet().stream()
        .flatMap(
            item ->
                item.getValue().stream()
                    .map(
                        value ->
                            item.getKey() + "=" + PageRequest.encode(value).replace("%2C", ",")))
        .collect(Collectors.joining("&"));
  }

  List<Field> main() {
    return Stream.concat(analysis.own().stream(), PROMINENT.stream()).map(this::field).toList();
  }

  List<Field> more() {
    Field date =
        form.field(AS_OF_DATE, language.say(Message.of("As recorded by the end of"))).as("date");
    return Stream.concat(
            Stream.of(date),
            CommonParameters.ALL.stream()
                .filter(p -> !PROMINENT.contains(p) && !p.equals(CommonParameters.FRESH))
                .map(this::field))
        .toList();
  }

  private Field field(Parameter<?> parameter) {
    String name = parameter.name();
    if (parameter.fallback() != null && parameter.form() == Parameter.Form.CHOICE) {
      form.suggest(name, parameter.fallback());
    }
    List<Choice> among = choices(parameter);
    form.set(
        name,
        parameter.form() == Parameter.Form.REPEATED
            ? List.of(String.join("\n", form.all(name)))
            : among.isEmpty()
                ? form.all(name)
                : form.all(name).stream().flatMap(text -> Parameter.split(text).stream()).toList());
    Field field =
        form.field(name, language.word("parameter " + name)).hinted(language.say(parameter.help()));
    return switch (parameter.form()) {
      case FLAG -> field.as("checks", List.of(new Choice("true", language.word("yes"))));
      case CHOICE ->
          field.as("select", parameter.fallback() == null ? Choice.optional("", among) : among);
      case REPEATED -> field.as("textarea");
      default ->
          !among.isEmpty()
              ? field.as("checks", among)
              : parameter.equals(CommonParameters.CUTOFF) && definition.clock() == Clock.DATE
                  ? field.as("date")
                  : field;
    };
  }

  private List<Choice> choices(Parameter<?> parameter) {
    Stream<String> recurring =
        definition.outcomes().stream()
            .filter(outcome -> !outcome.terminal())
            .map(Definition.Outcome::name);
    Stream<String> names =
        switch (parameter.form()) {
          case OUTCOMES -> definition.outcomeNames().stream();
          case CATEGORIES ->
              Stream.of(
                      Variable.covariates(definition).stream()
                          .filter(v -> v.levels() != null)
                          .map(Variable::name),
                      recurring,
                      Stream.of(Variable.SITE))
                  .flatMap(s -> s);
          case TERMS ->
              Stream.of(
                      definition.covariates().names().stream(),
                      recurring,
                      form.all(parameter.name()).stream().flatMap(t -> Parameter.split(t).stream()))
                  .flatMap(s -> s);
          default -> Stream.of();
        };
    return parameter.form() == Parameter.Form.CHOICE
        ? Choice.words(language, parameter.choices())
        : names.distinct().map(Choice::of).toList();
  }
}

package org.riskset.render.r;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.TermPart;
import org.riskset.base.Numbers;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.Variable;
import org.riskset.result.Results;

/** What a script must know of the question and the cohort: {@code ask}, which holds no result. */
final class RSettings {
  private static final List<String> FORMULAS =
      List.of("terms", "incidence", "latency", Presentation.ADJUST);

  private final JsonNode given;
  private final Definition definition;
  private final Map<String, String> values = new LinkedHashMap<>();

  RSettings(Answer answer, RInput input) {
    given = answer.parameters();
    definition = answer.head().definition();
    values.put("file", RText.string(input.fileName(answer.head())));
    given.properties().forEach(item -> values.put(item.getKey(), RText.value(item.getValue())));
    FORMULAS.forEach(name -> values.put(name, RText.formula(texts(name))));
    values.put("splines", RText.strings(splines()));
    values.put("reference", settings(given.path("reference").valueStream()));
    values.put("profile", settings(Stream.of(given.path("profile"))));
    answer
        .used(CommonParameters.LANDMARK)
        .ifPresent(time -> values.put("from", Numbers.text(time)));
    // The test for immunes fits a cure model of its own.
    values.putIfAbsent("model", RText.string("weibull"));
    values.putIfAbsent("cured", "NULL");
    values.put("covariates", RText.strings(definition.covariates().names()));
    values.put("outcomes", RText.strings(definition.outcomeNames()));
    values.put(
        "terminal", RText.strings(Endpoint.names(definition, definition.terminalOutcomes())));
    answer
        .analysis()
        .r()
        .settings(answer)
        .forEach((name, value) -> values.put(name, RText.value(Results.tree(value))));
    addColumns(input, answer.analysis().has(Analysis.Trait.DESCRIBES_EVERYONE));
  }

  /** Writes the assignment to {@code ask}, with only the settings that the code reads. */
  String usedBy(String code) {
    Set<String> used =
        Pattern.compile("\\bask\\$(\\w+)")
            .matcher(code)
            .results()
            .map(use -> use.group(1))
            .collect(Collectors.toSet());
    return values.entrySet().stream()
        .filter(item -> used.contains(item.getKey()))
        .map(item -> "  " + item.getKey() + " = " + item.getValue())
        .collect(Collectors.joining(",\n", "ask <- list(\n", "\n)"));
  }

  /** The variables that the model takes as splines. */
  List<String> splines() {
    return FORMULAS.stream()
        .flatMap(name -> texts(name).stream())
        .flatMap(term -> TermPart.typed(term).stream())
        .filter(TermPart::spline)
        .map(TermPart::variable)
        .distinct()
        .toList();
  }

  private List<String> texts(String name) {
    return given.path(name).valueStream().map(JsonNode::asText).toList();
  }

  /** The site is a category too, but its levels are those in the file. */
  private boolean isCategory(String name) {
    return name.equals(Variable.SITE) || !levels(name).isEmpty();
  }

  private List<String> levels(String name) {
    return Variable.covariates(definition).stream()
        .filter(variable -> variable.name().equals(name))
        .flatMap(variable -> Stream.ofNullable(variable.levels()))
        .flatMap(levels -> levels.names().stream())
        .toList();
  }

  private String settings(Stream<JsonNode> objects) {
    Map<String, String> items = new LinkedHashMap<>();
    objects
        .flatMap(JsonNode::propertyStream)
        .forEach(
            item -> items.put(item.getKey(), setting(item.getKey(), item.getValue().asText())));
    return RText.list(items);
  }

  private String setting(String variable, String text) {
    return isCategory(variable)
        ? RText.string(text)
        : Numbers.parse(text).stream().mapToObj(Numbers::text).findFirst().orElse("NA");
  }

  private void addColumns(RInput input, boolean everyCovariate) {
    Stream<String> named =
        Stream.concat(FORMULAS.stream(), Stream.of("by", "strata", "censoringBy"))
            .flatMap(name -> texts(name).stream())
            .flatMap(RText::variables);
    Map<String, String> levels = new LinkedHashMap<>();
    (everyCovariate ? definition.covariates().names().stream() : named)
        .filter(name -> !levels(name).isEmpty())
        .forEach(name -> levels.put(name, RText.strings(levels(name))));
    Stream<String> numbers =
        Stream.of(
                Stream.of("start", "stop", "status", "event", "outcome.after"),
                definition.covariates().names().stream().filter(name -> !isCategory(name)),
                Endpoint.names(definition, ~definition.terminalOutcomes()).stream())
            .flatMap(names -> names);
    values.put("numbers", RText.strings(input.dated() ? List.of() : numbers.toList()));
    values.put("levels", RText.list(levels));
  }
}

package org.riskset.cohort.field;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.cohort.definition.FieldTypes;
import org.riskset.json.Json;

/**
 * An example of one field type, for the tests that run over {@link FieldTypes#ALL}. JSON is written
 * with single quotes.
 *
 * @param settings every setting of the type, as it is stored
 * @param valid values as the API takes them; none for a derived type
 * @param invalid values that the API, a form and a file must all refuse
 */
record FieldExample(String type, String settings, List<String> valid, List<String> invalid) {
  private static final Map<String, FieldExample> BY_TYPE =
      Stream.of(
              new FieldExample(
                  "number",
                  "'min': -5, 'max': 99.5",
                  List.of("-5", "0", "0.25", "99.5"),
                  List.of("-6", "100", "'many'")),
              new FieldExample(
                  "category",
                  "'levels': ['A', 'São João', '?', 'NA', '01']",
                  List.of("'A'", "'São João'", "'?'", "'NA'", "'01'"),
                  List.of("'Z'", "7")),
              new FieldExample(
                  "choices",
                  "'levels': ['fever', 'tosse_seca', 'NA']",
                  List.of("[]", "['fever']", "['NA', 'fever', 'tosse_seca']"),
                  List.of("['rash']", "7")),
              new FieldExample(
                  "date",
                  "",
                  List.of("'2020-02-29'", "'1931-12-01'"),
                  List.of("'2021-02-29'", "'soon'")),
              new FieldExample(
                  "text",
                  "",
                  List.of("'São João, 2; =1+1'", "'007'"),
                  List.of("'" + "x".repeat(2001) + "'")),
              derived("formula", "'expression': 'log(source) / 2'"),
              derived(
                  "band",
                  "'of': 'source', 'cuts': [1, 2.5], 'levels': ['a', 'b', 'c'], 'closed': 'left'"),
              derived("baseline", "'of': 'source'"))
          .collect(Collectors.toMap(FieldExample::type, example -> example));

  private static FieldExample derived(String type, String settings) {
    return new FieldExample(type, settings, List.of(), List.of());
  }

  static List<FieldExample> all() {
    return FieldTypes.names().stream()
        .map(type -> requireNonNull(BY_TYPE.get(type), "Add an example of the type " + type))
        .toList();
  }

  static List<FieldExample> recorded() {
    return all().stream()
        .filter(
            example ->
                RecordedCovariate.class.isAssignableFrom(example.fieldType().covariateClass()))
        .toList();
  }

  static JsonNode json(String text) {
    return Json.parse(text.replace('\'', '"'));
  }

  FieldType<?> fieldType() {
    return FieldTypes.named(type).orElseThrow();
  }

  /** Declares the covariate {@code x}. */
  JsonNode declaration() {
    return json(
        "{'name': 'x', 'label': 'An x', 'type': '%s'%s}"
            .formatted(type, settings.isEmpty() ? "" : ", " + settings));
  }

  /** A cohort on the number clock with {@code x}, and then a number to derive it from. */
  JsonNode definition() {
    return json(
        """
        {'id': 'example', 'clock': 'number', 'outcomes': [{'name': 'death', 'terminal': true}],
         'covariates': [%s, {'name': 'source', 'type': 'number'}]}
        """
            .formatted(declaration()));
  }

  @Override
  public String toString() {
    return type;
  }
}

package org.riskset.cohort.field;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.quarkus.test.junit.QuarkusTest;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.cohort.definition.FieldTypes;

/** Sends every field type's examples in by each route, and reads them back from the rows. */
@QuarkusTest
class FieldValuesTest {
  private static final String MAPPING =
      "{'layout': 'patients', 'patient': 'id', 'entry': 'in', 'end': 'out', 'covariates': {'x': %s}}";

  private static Client create(FieldExample example) {
    return Client.admin().create(example.definition().toString());
  }

  private static Surfer signIn(Client cohort) {
    Surfer browser = new Surfer(cohort);
    browser.signIn(cohort.addPerson("admin"), Surfer.PASSWORD);
    return browser;
  }

  /** Writes a value as a file's cell has it. */
  private static String cell(String value) {
    JsonNode json = FieldExample.json(value);
    return json.isArray()
        ? new Value.Choices(json.valueStream().map(JsonNode::asText).toList()).text()
        : json.asText();
  }

  /** Checks the rows, or the entries for a type that has no column of its own in the rows. */
  private static void checkImported(Client cohort, FieldExample example, List<String> values) {
    Class<?> type = example.fieldType().covariateClass();
    if (Covariate.Quantity.class.isAssignableFrom(type)
        || Covariate.Category.class.isAssignableFrom(type)) {
      checkRows(cohort, values);
      return;
    }
    for (int i = 0; i < values.size(); i++) {
      JsonNode stored = cohort.read("patients/p" + i).at("/events/0/covariates/x");
      assertThat(stored.isMissingNode() ? NullNode.instance : stored)
          .isEqualTo(FieldExample.json(values.get(i)));
    }
    cohort.verify();
  }

  private static String entry(int patient, String value) {
    return "{'type': 'entry', 'patient': 'p%s', 'at': 0, 'covariates': {'x': %s}}"
        .formatted(patient, value);
  }

  private static String contact(int patient) {
    return "{'type': 'contact', 'patient': 'p%s', 'at': 9}".formatted(patient);
  }

  private static String file(List<String> cells) {
    return IntStream.range(0, cells.size())
        .mapToObj(i -> "p%s,0,9,\"%s\"\n".formatted(i, cells.get(i)))
        .collect(Collectors.joining("", "id,in,out,x\n", ""));
  }

  private static Client.Reply enrol(Surfer browser, Client cohort, int patient, String value) {
    return browser.post(
        "/cohorts/" + cohort.id() + "/enrol",
        sentByAForm(value).stream()
            .map(sent -> "&value-x=" + URLEncoder.encode(sent, UTF_8))
            .collect(Collectors.joining("", "id=p" + patient + "&at=0", "")));
  }

  /** A list is a ticked box for each of its levels, or the box that says "none of these". */
  private static List<String> sentByAForm(String value) {
    JsonNode json = FieldExample.json(value);
    if (!json.isArray()) {
      return List.of(json.asText());
    }
    return json.isEmpty()
        ? List.of(Value.Choices.NONE)
        : json.valueStream().map(JsonNode::asText).toList();
  }

  /** Patient number i must have the value at index i, in the form in which the API takes it. */
  private static void checkRows(Client cohort, List<String> values) {
    assertThat(
            cohort
                .read("rows")
                .get("rows")
                .valueStream()
                .map(row -> row.get("patient").asText() + " " + row.at("/covariates/x")))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(0, values.size())
                .mapToObj(i -> "p" + i + " " + FieldExample.json(values.get(i)))
                .toList());
    cohort.verify();
  }

  @Test
  void aValueSurvivesTheApiAndAnExportedLog() {
    for (FieldExample example : FieldExample.recorded()) {
      assertThat(example.valid()).isNotEmpty();
      Client cohort = create(example);
      List<String> values = Stream.concat(example.valid().stream(), Stream.of("null")).toList();
      for (int i = 0; i < values.size(); i++) {
        cohort.append(entry(i, values.get(i)), contact(i));
      }
      checkImported(cohort, example, values);
      for (String form : List.of("format=csv", "format=csv&locale=pt", "format=xlsx")) {
        Client copy = create(example);
        copy.upload(
                "imports", cohort.get("events?" + form).response().body(), "{'layout': 'events'}")
            .json(200);
        checkImported(copy, example, values);
      }
    }
  }

  @Test
  void aValueIsReadFromAForm() {
    for (FieldExample example : FieldExample.recorded()) {
      Client cohort = create(example);
      Surfer browser = signIn(cohort);
      for (int i = 0; i < example.valid().size(); i++) {
        assertThat(enrol(browser, cohort, i, example.valid().get(i)).status()).isEqualTo(303);
        cohort.append(contact(i));
        assertThat(cohort.read("patients/p" + i).at("/events/0/covariates/x"))
            .isEqualTo(FieldExample.json(example.valid().get(i)));
      }
      Class<?> type = example.fieldType().covariateClass();
      if (Covariate.Quantity.class.isAssignableFrom(type)
          || Covariate.Category.class.isAssignableFrom(type)) {
        checkRows(cohort, example.valid());
      }
      cohort.verify();
    }
  }

  @Test
  void aValueIsReadFromACell() {
    for (FieldExample example : FieldExample.recorded()) {
      Client cohort = create(example);
      List<String> cells = example.valid().stream().map(FieldValuesTest::cell).toList();
      cohort.upload("imports", file(cells), MAPPING.formatted("'x'")).json(200);
      checkImported(cohort, example, example.valid());
    }
  }

  @Test
  void aValueIsReadFromAMappingsCodes() {
    for (FieldExample example : FieldExample.recorded()) {
      Client cohort = create(example);
      List<String> codes =
          IntStream.range(0, example.valid().size()).mapToObj(i -> "code" + i).toList();
      String meanings =
          IntStream.range(0, codes.size())
              .mapToObj(i -> "'%s': '%s'".formatted(codes.get(i), cell(example.valid().get(i))))
              .collect(Collectors.joining(", "));
      cohort
          .upload(
              "imports",
              file(codes),
              MAPPING.formatted("{'column': 'x', 'values': {" + meanings + "}}"))
          .json(200);
      checkImported(cohort, example, example.valid());
    }
  }

  @Test
  void everyRouteRefusesAnInvalidValue() {
    for (FieldExample example : FieldExample.recorded()) {
      assertThat(example.invalid()).isNotEmpty();
      Client cohort = create(example);
      Surfer browser = signIn(cohort);
      long position = cohort.position();
      for (String value : example.invalid()) {
        cohort.post("events", entry(0, value)).json(422);
        assertThat(enrol(browser, cohort, 0, value).text()).contains("id=\"value-x-fault\"");
        JsonNode report =
            cohort
                .upload("imports", file(List.of(cell(value))), MAPPING.formatted("'x'"))
                .json(422);
        assertThat(report.at("/problems/0/column").asText()).isEqualTo("x");
      }
      assertThat(cohort.position()).isEqualTo(position);
    }
  }

  @Test
  void theDefinitionFormDeclaresEveryType() {
    for (FieldExample example : FieldExample.all()) {
      Client cohort =
          Client.admin()
              .create("{'clock': 'number', 'outcomes': [{'name': 'death', 'terminal': true}]}");
      StringBuilder form =
          new StringBuilder("clock=number&outcomes=1&outcomes0name=death&outcomes0terminal=true")
              .append("&covariates=2&covariates1name=source&covariates1type=number");
      for (Map.Entry<String, JsonNode> setting : example.declaration().properties()) {
        JsonNode value = setting.getValue();
        String typed =
            value.isArray()
                ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining("\n"))
                : value.asText();
        form.append("&covariates0" + setting.getKey() + "=" + URLEncoder.encode(typed, UTF_8));
      }
      assertThat(
              signIn(cohort)
                  .post("/cohorts/" + cohort.id() + "/settings", form.toString())
                  .status())
          .isEqualTo(303);
      assertThat(cohort.read("").at("/covariates/0")).isEqualTo(example.declaration());
    }
  }

  @Test
  void theDefinitionFormShowsEachSettingForItsTypes() {
    Client cohort = create(FieldExample.all().get(0));
    String page = signIn(cohort).get("/cohorts/" + cohort.id() + "/settings").text();
    Pattern control =
        Pattern.compile("(?s)data-when=\"covariates0type=([^\"]*)\".*? name=\"covariates0(\\w+)\"");
    Map<String, String> guidance =
        Map.of(
            "number", "unit usualLow usualHigh showIf",
            "category", "labels showIf",
            "choices", "labels showIf",
            "formula", "unit",
            "band", "labels",
            "baseline", "unit labels");
    for (FieldType<?> type : FieldTypes.ALL) {
      assertThat(
              control
                  .matcher(page)
                  .results()
                  .filter(match -> List.of(match.group(1).split(" ", -1)).contains(type.name()))
                  .map(match -> match.group(2)))
          .containsExactlyInAnyOrderElementsOf(
              Stream.concat(
                      type.settings().stream().map(Setting::name),
                      Stream.of(guidance.getOrDefault(type.name(), "showIf").split(" ", -1)))
                  .toList());
    }
  }
}

package org.riskset.web.cohort;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.Surfer;
import org.riskset.base.Words;
import org.riskset.json.DefinitionJson;
import org.riskset.language.Language;
import org.riskset.ward.Clinic;

@QuarkusTest
class DesignerTest {
  /** Values that a control cannot hold exactly, or that the page does not offer. */
  private static final String AWKWARD =
      """
      {'name': ' <b>Ward & co ', 'description': '\\nTwo\\r\\n  lines\\n', 'timeZone': '+03:00', 'contactDays': 9,
       'followUp': 'passive', 'unit': 'weeks', 'minimumCell': 1,
       'identifiers': [{'name': 'n', 'label': ' N ', 'kind': 'nhs', 'unique': true}],
       'covariates': [
         {'name': 'late', 'type': 'formula', 'expression': 'x +\\n 1', 'unit': 'u'},
         {'name': 'x', 'type': 'number', 'min': -1.234, 'max': 1e21, 'usual': [0.001, 1.234], 'help': 'a\\n\\nb'},
         {'name': 'c', 'type': 'category', 'levels': [' a', 'a', 'x = y; z', '>=5'], 'unit': 'grade',
          'labels': {'>=5': 'a = b', ' a': ' </textarea>'}, 'showIf': [' x > 1']},
         {'name': 'era', 'type': 'band', 'of': 'origin', 'cuts': ['2020-01-01'], 'levels': ['1', '2'], 'closed': 'left'},
         {'name': 'first', 'type': 'baseline', 'of': 'c', 'labels': {'a': 'A'}}],
       'outcomes': [{'name': 'x1', 'label': 'X', 'terminal': false}],
       'population': [{'c': 'x = y; z', 'size': 1.5}, {'c': ' a', 'size': 1000}],
       'forms': [{'name': 'f', 'fields': ['c', 'x'], 'required': ['x', 'c']}, {'name': 'empty'}],
       'visits': [{'name': 'v', 'day': 0}, {'name': 'w', 'day': 7, 'every': 7, 'form': 'empty'}]}
      """;

  private static Surfer admin() {
    Surfer browser = new Surfer(Client.admin());
    browser.signIn(Client.admin().addPerson("admin"), Surfer.PASSWORD);
    return browser;
  }

  private static Designer open(Surfer browser, Client cohort) {
    return new Designer(browser, "/cohorts/" + cohort.id() + "/settings");
  }

  private static String largest() {
    String names = IntStream.range(0, 200).mapToObj(n -> "'x" + n + "'").collect(joining(","));
    return "{'outcomes': [{'name': 'death', 'terminal': true}], 'covariates': [%s], 'forms': [%s]}"
        .formatted(
            names.replaceAll("'x\\d+'", "{'name': $0, 'type': 'number'}"),
            IntStream.range(0, 5)
                .mapToObj(
                    n ->
                        "{'name': 'f%s', 'fields': [%s], 'required': [%s]}"
                            .formatted(n, names, names))
                .collect(joining(",")));
  }

  @Test
  void openingAndSavingChangesNothing() {
    Surfer browser = admin();
    for (String definition :
        List.of(
            Clinic.JSON,
            AWKWARD,
            largest(),
            Client.resource("samples/epidemic/definition.json"),
            Client.resource("cohort-templates/pt/cancer.json"))) {
      Client cohort = Client.admin().create(definition);
      JsonNode before = cohort.read("");
      open(browser, cohort).save(303);
      open(browser, cohort).press("add", "covariates").press("preview", "true").save(303);
      assertThat(cohort.read("")).isEqualTo(before);
    }
  }

  @Test
  void whatAFormDoesNotSendIsKept() {
    Client cohort = Clinic.create();
    JsonNode before = cohort.read("");
    String rows =
        IntStream.range(0, 9)
            .mapToObj(
                n ->
                    "&covariates%sname=%s"
                        .formatted(n, before.at("/covariates/" + n + "/name").asText()))
            .collect(joining());
    assertThat(
            admin().post("/cohorts/" + cohort.id() + "/settings", "covariates=9" + rows).status())
        .isEqualTo(303);
    assertThat(cohort.read("")).isEqualTo(before);
  }

  @ParameterizedTest
  @ValueSource(strings = {"en", "pt", "pt-BR"})
  void eachTemplateMakesItsCohort(String code) {
    Surfer browser = admin();
    Language language = Language.find(code).orElseThrow();
    for (CohortTemplate template : CohortTemplate.values()) {
      String id = "template-" + Words.of(template) + "-" + code.toLowerCase(Locale.ROOT);
      String address = "/new?template=" + Words.of(template);
      assertThat(browser.get("/new", "Accept-Language", code).text())
          .contains(address + "\">" + template.offer(language).name());
      new Designer(browser, address, "Accept-Language", code).type("id", id).save(303);
      JsonNode made = Client.admin().cohort(id).read("");
      assertThat(DefinitionJson.read(made))
          .isEqualTo(DefinitionJson.read(template.definition(language).put("id", id)));
      JsonNode english = template.definition(Language.EN);
      assertThat(made.get("name").equals(english.get("name"))).isEqualTo(code.equals("en"));
      for (Part part : Part.values()) {
        int cpf = code.equals("pt-BR") && part.key().equals("identifiers") ? 1 : 0;
        assertThat(made.get(part.key())).isNotEmpty().hasSize(english.get(part.key()).size() + cpf);
      }
      assertThat(new Designer(browser, address).type("id", id).save(409).faults())
          .containsExactly("id");
    }
  }

  @Test
  void formsAndVisitsFollowWhatIsRenamedMovedAndRemoved() {
    Client cohort = Clinic.create();
    Designer designer = open(admin(), cohort);
    designer.type("covariates5name", "expecting").type("forms0name", "check");
    designer.press("edit", "remove covariates 6").press("edit", "up covariates 1");
    designer.press("add", "covariates").type("covariates8label", "Pressão (máx.)");
    designer.type("covariates8usualLow", "0,5").type("covariates8usualHigh", "9");
    designer.press("edit", "show covariates 8").type("forms0more", "pressao_max");
    designer.press("edit", "down forms 0 0").press("edit", "remove forms 0 2");
    designer.type("forms0required", "expecting", "pressao_max");
    designer.type("covariates4labels", "M=Man").save(303);
    JsonNode saved = cohort.read("");
    Matching.check(
        saved,
        """
        {'forms': [{'name': 'check', 'fields': ['expecting', 'weight', 'pressao_max'], 'required': ['expecting', 'pressao_max']}],
         'visits': [{'form': 'check'}, {'form': 'check'}]}
        """);
    Matching.check(saved.at("/covariates/0"), "{'name': 'weight', 'usual': [35, 150]}");
    Matching.check(saved.at("/covariates/8"), "{'type': 'number', 'usual': [0.5, 9]}");
    assertThat(saved.at("/covariates/4/labels")).hasToString("{\"M\":\"Man\"}");
  }

  @Test
  void eachErrorLinksToItsControlAndKeepsWhatWasTyped() {
    Surfer browser = admin();
    Client cohort = Clinic.create();
    String mistakes =
        """
        minimumCell:0
        population:sex=X; size=5
        identifiers1name:reason
        covariates0levels:
        covariates0name:two words
        covariates1min:light
        covariates1max:0
        covariates1usualLow:200
        covariates1usualHigh:
        covariates3expression:weight / (
        covariates3expression:wieght * 2
        covariates3expression:sex + 1
        covariates4labels:X = Other
        covariates4labels:Female
        covariates5showIf:sex=X
        outcomes1name:death
        visits0day:
        visits0day:1.5
        visits1after:-1
        visits1every:60
        """;
    for (String line : mistakes.lines().toList()) {
      String[] mistake = line.split(":", -1);
      Designer designer = open(browser, cohort).type(mistake[0], mistake[1]).save(422);
      assertThat(designer.faults()).as(line).containsExactly(mistake[0]);
      assertThat(designer.value(mistake[0])).isEqualTo(mistake[1]);
    }
    assertThat(
            open(browser, cohort)
                .type("covariates4labels", "X = x")
                .type("visits0day", "-1")
                .save(422)
                .faults())
        .containsExactly("covariates4labels", "visits0day");
    assertThat(new Designer(browser, "/new").type("id", "empty").save(422).faults())
        .containsExactly("outcomes");
  }

  @ParameterizedTest
  @CsvSource({
    "covariates0levels, A",
    "covariates3expression, weight",
    "covariates7name, sampled",
    "identifiers2kind, text",
    "unit, years"
  })
  void aForbiddenAmendmentLinksToItsControl(String control, String typed) {
    Client cohort = Clinic.create();
    cohort.append(Clinic.named("a", 0, "north", "Ana Exemplo", ""));
    assertThat(open(admin(), cohort).type(control, typed).save(409).faults())
        .containsExactly(control);
  }

  @Test
  void aPreviewSavesNothingAndAStaleCopyIsStillRefused() {
    Surfer browser = admin();
    Client cohort = Clinic.create();
    Designer stale = open(browser, cohort).type("covariates1label", "<i>Mass");
    open(browser, cohort).type("name", "Renamed").save(303);
    long position = cohort.position();
    assertThat(stale.press("add", "visits").press("preview", "true").page())
        .contains("&lt;i&gt;Mass (kg)", "Without shoes", "Asked only if sex = Female")
        .doesNotContain("<i>");
    assertThat(stale.save(409).page()).contains("definition has changed");
    assertThat(cohort.position()).isEqualTo(position);
  }
}

package org.riskset.ward;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;

@QuarkusTest
class IdentifiersTest {
  private static final String CPF = ", 'cpf': '123.456.789-09'";

  /**
   * The NHS number is the NHS Data Dictionary's scheme on a common example. The CNS sums to 110.
   */
  @ParameterizedTest
  @CsvSource({
    "cpf, 123.456.789-09, 201",
    "cpf, 52998224725, 201",
    "cpf, 123.456.789-00, 422",
    "cpf, 111.111.111-11, 422",
    "cpf, 2345678909, 422",
    "nhs, 943 476 5919, 201",
    "nhs, 943 476 5918, 422",
    "cns, 700 0000 0000 0005, 201",
    "cns, 700 0000 0000 0006, 422",
    "phone, +351 912 345 678, 201",
    "phone, none, 422",
    "name, ---, 422"
  })
  void aValueMustBeOfItsKind(String kind, String value, int status) {
    Client cohort =
        Client.admin()
            .create(
                "{'identifiers': [{'name': 'x', 'kind': '%s'}], 'outcomes': [{'name': 'death', 'terminal': true}]}"
                    .formatted(kind));
    assertThat(
            cohort
                .post(
                    "events",
                    Events.event("entry", "a", 0, "'identifiers': {'x': '" + value + "'}"))
                .status())
        .isEqualTo(status);
  }

  @Test
  void aUniqueValueHasOneEnrolledHolder() {
    Client cohort = Clinic.create();
    long entry = cohort.append(Clinic.named("a", 0, "north", "Ana Exemplo", CPF));
    String second = Clinic.named("b", 0, "south", "Bia Amostra", ", 'cpf': '12345678909'");
    Client.Reply refused = cohort.grant("recorder", "south").post("events", second);
    refused.refused(409, "already has this cpf");
    assertThat(refused.text()).doesNotContain("Ana", "\\\"a\\\"");
    String other = ", 'cpf': '529.982.247-25'";
    cohort
        .post(
            "events",
            "["
                + Clinic.named("c", 0, "north", "C", other)
                + ","
                + Clinic.named("d", 0, "north", "D", other)
                + "]")
        .refused(409, "cpf");

    cohort.append(
        "{'type': 'retraction', 'target': %s, 'reason': 'wrong person'}".formatted(entry), second);
    cohort.post("events", Events.event("entry", "a", 0, "")).refused(409, "cpf");
    cohort.put("patients/b/identifiers", "{'cpf': null, 'reason': 'not hers'}").json(200);
    cohort.append(Events.event("entry", "a", 0, ""));
    cohort.put("patients/b/identifiers", "{'cpf': '123.456.789-09'}").refused(409, "cpf");
    cohort.verify();
  }

  @Test
  void aLargeBatchIsCheckedToo() {
    Client cohort = Client.admin().create(Clinic.JSON.replace("'kind': 'cpf'", "'kind': 'text'"));
    IntFunction<String> patient =
        n -> Clinic.named("p" + n, 0, "north", "P", ", 'cpf': 'number " + n % 700 + "'");
    cohort.append(IntStream.range(0, 300).mapToObj(patient).toArray(String[]::new));
    cohort
        .post(
            "events",
            IntStream.range(300, 701).mapToObj(patient).collect(Collectors.joining(",", "[", "]")))
        .refused(409, "cpf");
    cohort.append(IntStream.range(300, 700).mapToObj(patient).toArray(String[]::new));
    cohort.verify();
  }

  @Test
  void anIdentifierBecomesUniqueOnlyIfNobodySharesIt() {
    Client cohort = Clinic.create();
    cohort.append(
        Clinic.named("a", 0, "north", "Ana", ", 'phone': '912 345 678'"),
        Clinic.named("b", 0, "north", "Bia", ", 'phone': '912345678'"));
    ObjectNode definition = (ObjectNode) cohort.read("/api/v1/cohorts/" + cohort.id());
    ((ObjectNode) definition.at("/identifiers/2")).put("unique", true);
    cohort
        .put("/api/v1/cohorts/" + cohort.id(), definition.toString())
        .refused(409, "cannot be unique");
    cohort
        .put(
            "patients/b/identifiers",
            "{'identifiers': {'phone': '913 000 111'}, 'reason': 'her own'}")
        .json(200);
    cohort.put("/api/v1/cohorts/" + cohort.id(), definition.toString()).json(200);
    cohort
        .post("events", Clinic.named("c", 0, "north", "Cris", ", 'phone': '913000111'"))
        .refused(409, "phone");
    cohort.verify();
  }

  @Test
  void aChangeHasAnAuthorAndAReasonAndThePastKeepsTheOldValue() {
    Client cohort = Clinic.create();
    long before = cohort.append(Clinic.named("a", 0, "north", "Ana Exemplo", ""));
    Client nurse = cohort.grant("recorder", "north");
    nurse
        .put("patients/a/identifiers", "{'fullName': 'Ana Amostra'}")
        .refused(422, "needs a reason");
    nurse.put("patients/a/identifiers", "{'surname': 'Amostra'}").refused(422, "no identifier");
    cohort
        .grant("recorder", "south")
        .put("patients/a/identifiers", "{'phone': '912345678'}")
        .refused(404, "no patient");
    Matching.check(
        nurse
            .put("patients/a/identifiers", "{'fullName': 'Ana Amostra', 'reason': 'married'}")
            .json(200),
        "{'identifiers': {'fullName': 'Ana Amostra'}}");
    JsonNode history = cohort.read("patients/a");
    Matching.check(
        history,
        "{'identifiers': {'fullName': 'Ana Amostra'}, 'events': [{'identifiers': {'fullName': 'Ana Exemplo'}}], 'actions': [{'type': 'identifiers', 'reason': 'married'}]}");
    assertThat(history.at("/actions/0/recordedBy").asText()).startsWith("recorder token");
    Matching.check(
        cohort.read("patients/a?asOf=" + before),
        "{'identifiers': {'fullName': 'Ana Exemplo'}, 'actions': []}");
    assertThat(Clinic.found(cohort, "exemplo")).isEmpty();
    assertThat(Clinic.found(cohort, "amostra")).containsExactly("a");
  }

  @Test
  void searchForgivesSpellingButNotDigits() {
    Client cohort = Clinic.create();
    cohort.append(
        Clinic.named(
            "MRN-0012",
            0,
            "north",
            "Conceição D’Ávila Testa",
            CPF + ", 'phone': '+55 (11) 91234-5678'"),
        Clinic.named("MRN-00123", 0, "south", "João Testas", ""),
        Clinic.named("7", 0, "south", "Joana Festa", ""));
    for (String text :
        List.of(
            "conceicao",
            "TESTA conceição",
            "Conseicao",
            "concieção",
            "conceiao",
            "davila",
            "avila conc",
            "12345678909",
            "123.456.789-09",
            "912345678",
            "91234-5678")) {
      assertThat(Clinic.found(cohort, text)).as(text).containsExactly("MRN-0012");
    }
    assertThat(Clinic.found(cohort, "testa")).containsExactly("MRN-0012", "MRN-00123", "7");
    assertThat(Clinic.found(cohort, "mrn00123")).containsExactly("MRN-00123");
    assertThat(Clinic.found(cohort, "mrn-0012")).containsExactly("MRN-0012", "MRN-00123");
    for (String text : List.of("12345678908", "MRN-0013", "conceicao joao", "konseicao", "", "%")) {
      assertThat(Clinic.found(cohort, text)).as(text).isEmpty();
    }
    assertThat(Clinic.found(cohort.grant("recorder", "south"), "testa"))
        .containsExactly("MRN-00123", "7");
    Matching.check(
        cohort.read("patients?search=testa&limit=1"),
        "{'total': 3, 'patients': [{'patient': 'MRN-0012'}]}");
    cohort.get("patients?search=" + "a".repeat(201)).refused(413, "at most");
  }
}

package org.riskset.intake.preview;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.test.junit.QuarkusTest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.Client;
import org.riskset.Matching;
import org.riskset.api.Events;
import org.riskset.base.Refusal;
import org.riskset.cohort.Ward;
import org.riskset.cohort.definition.Definition;
import org.riskset.intake.question.CohortPlan;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

/** What the preview settles from a file's values, and what it asks. The files are synthetic. */
@QuarkusTest
class ProposalTest {
  private static final LocalDate FIRST = LocalDate.of(2018, 1, 13);

  @TempDir Path folder;

  /** Sixty rows, of which every third patient has died. */
  private static String file(String header, IntFunction<String> row) {
    return header
        + "\n"
        + IntStream.rangeClosed(1, 60).mapToObj(row).collect(Collectors.joining("\n"));
  }

  private static int days(int n) {
    return 20 + n * 37 % 400;
  }

  private static int dead(int n) {
    return n % 3 == 0 ? 1 : 0;
  }

  private static LocalDate entry(int n) {
    return FIRST.plusDays(n * 11L);
  }

  private static Map<String, String> answers(String... pairs) {
    return Stream.of(pairs)
        .collect(
            Collectors.toMap(pair -> pair.split(" = ", 2)[0], pair -> pair.split(" = ", 2)[1]));
  }

  private Path saved(String file) {
    try {
      return Files.writeString(folder.resolve("cohort.csv"), file);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private JsonNode preview(String file, String... answers) {
    Preview preview =
        Preview.forNewCohort(
            saved(file),
            "file",
            null,
            new CohortPlan("cohort.csv"),
            Json.object(),
            answers(answers));
    preview.interview().checkAnswers();
    return preview.json();
  }

  private JsonNode previewForWard(String file, List<ObjectNode> earlier, String... answers) {
    Definition ward =
        DefinitionJson.read(
            ((ObjectNode) Json.parse(Ward.JSON.replace('\'', '"'))).put("id", "ward"));
    return Preview.forCohort(
            saved(file),
            "file",
            null,
            new CohortPlan.Existing(ward, true, false),
            earlier,
            answers(answers))
        .json();
  }

  @Test
  void aNewCohortIsNamedAfterItsFileWithoutTheExtensions() {
    assertThat(new CohortPlan("Ward 2.1.sav.gz").json().get("name").asText()).isEqualTo("Ward 2.1");
    assertThat(new CohortPlan("Ward 2.1.csv").json().get("name").asText()).isEqualTo("Ward 2.1");
  }

  private static List<String> asked(JsonNode preview) {
    return preview
        .get("questions")
        .valueStream()
        .map(question -> question.get("id").asText())
        .toList();
  }

  private static Map<String, String> unused(JsonNode preview) {
    return preview
        .get("unused")
        .valueStream()
        .collect(
            Collectors.toMap(
                item -> item.get("column").asText(), item -> item.get("reason").asText()));
  }

  @Test
  void aCodeIsAskedWithItsCountAndAWordIsNot() {
    JsonNode coded = preview(file("id,days,dead", n -> n + "," + days(n) + "," + dead(n)));
    assertThat(asked(coded)).containsExactly("code:dead:0", "code:dead:1");
    assertThat(coded.at("/questions/1/message").asText()).contains("20 of 60");
    assertThat(coded.get("trial").isNull()).isTrue();
    JsonNode worded =
        preview(
            file(
                "id,tempo (meses),estado",
                n -> n + "," + days(n) + "," + (dead(n) == 1 ? "Óbito" : "vivo")));
    Matching.check(
        worded,
        "{'questions': [], 'definition': {'unit': 'months'}, 'trial': {'summary': {'patients': 60, 'outcomes': {'death': 20}}}}");
  }

  @Test
  void aTreatmentThatGoesFromZeroToOneIsACovariateAndARowNumberIsNot() {
    String file =
        file(
            "id,start,stop,status,transplant,episode",
            n ->
                (n % 2 == 0
                        ? "%1$s,0,%2$s,alive,0,1\n%1$s,%2$s,%3$s,%4$s,1,2"
                        : "%1$s,0,%3$s,%4$s,0,1")
                    .formatted(n, n, n + days(n), dead(n) == 1 ? "dead" : "alive"));
    JsonNode preview = preview(file, "unit = days");
    assertThat(preview.at("/mapping/covariates").has("transplant")).as("%s", preview).isTrue();
    assertThat(unused(preview)).containsOnlyKeys("episode");
  }

  @Test
  void aDateOfDeathThatEndsFollowUpIsNotTakenForALastContact() {
    String file =
        file("id,diagnostico,DTOBITO", n -> n + "," + entry(n) + "," + entry(n).plusDays(days(n)));
    assertThat(asked(preview(file, "end = column:DTOBITO"))).containsExactly("outcome");
    Matching.check(
        preview(file, "end = column:DTOBITO", "outcome = outcome:death"),
        "{'questions': [], 'trial': {'summary': {'patients': 60, 'outcomes': {'death': 60}}}}");
  }

  @Test
  void twoColumnsThatCouldEndFollowUpAreAskedAndSoIsTheScale() {
    String file =
        file(
            "id,inicio,fim,status,tempo",
            n ->
                n
                    + ","
                    + 13 * n
                    + ","
                    + (13 * n + days(n))
                    + ","
                    + (dead(n) == 1 ? "dead" : "alive")
                    + ","
                    + days(n));
    assertThat(asked(preview(file))).containsExactly("end");
    assertThat(preview(file).get("mapping").has("end")).isFalse();
    assertThat(asked(preview(file, "end = column:fim"))).containsExactly("scale");
    JsonNode fromEntry = preview(file, "end = column:fim", "scale = entry", "unit = days");
    JsonNode byLength = preview(file, "end = column:tempo", "unit = days");
    assertThat(fromEntry.at("/trial/curve")).isNotEmpty().isEqualTo(byLength.at("/trial/curve"));
    assertThat(unused(fromEntry)).containsOnlyKeys("tempo");
    assertThat(unused(byLength)).containsKey("fim");
  }

  @Test
  void aDateOfReportIsNotTakenForALastContact() {
    String file =
        file(
            "id,onset,reported,died",
            n ->
                n
                    + ","
                    + entry(n)
                    + ","
                    + entry(n).plusDays(n % 5)
                    + ","
                    + (dead(n) == 1 ? entry(n).plusDays(9) : ""));
    assertThat(asked(preview(file))).containsExactly("end");
    Matching.check(
        preview(
            file,
            "end = none",
            "entry = column:onset",
            "followUp = passive",
            "use:reported = leave"),
        "{'questions': [], 'definition': {'followUp': 'passive'}, 'mapping': {'outcomeDates': {'death': 'died'}}}");
  }

  @Test
  void aValueKnownOnlyAfterEntryIsLeftOutWithItsReason() {
    IntFunction<String> row =
        n -> {
          boolean operated = n % 4 == 0;
          return String.join(
              ",",
              "P" + n,
              "Ana Silva " + n,
              "" + entry(n),
              "" + entry(n).plusDays(days(n)),
              dead(n) == 1 ? "dead" : "alive",
              "" + days(n),
              dead(n) == 1 ? "C" + n % 4 : "",
              operated ? "1" : "0",
              operated ? "" + entry(n).plusDays(5) : "",
              "" + (1 + n % 7 % 3),
              "" + (30 + n % 41),
              n % 2 == 0 ? "<55 years" : ">=55 years");
        };
    JsonNode preview =
        preview(
            file(
                "id,name,enrolled,last seen,status,stay,icd,operated,surgery,stage,age,group", row),
            "use:surgery = switch");
    assertThat(unused(preview)).containsOnlyKeys("name", "stay", "icd", "operated");
    assertThat(unused(preview).get("operated")).contains("\"surgery\"");
    Matching.check(
        preview,
        """
        {'questions': [], 'mapping': {'switchDates': [{'column': 'surgery', 'from': 'no', 'to': 'yes'}]},
         'definition': {'covariates': [{'name': 'surgery'}, {'name': 'stage', 'levels': ['1', '2', '3']}, {'type': 'number'}, {'type': 'category'}]}}
        """);
  }

  @Test
  void aRelapseWithFollowUpAfterItDoesNotEndFollowUp() {
    String file =
        file(
            "id,enrolled,last seen,status,relapsed on",
            n ->
                n
                    + ","
                    + entry(n)
                    + ","
                    + entry(n).plusDays(days(n))
                    + ","
                    + dead(n)
                    + ","
                    + (dead(n) == 1 ? entry(n).plusDays(10) : ""));
    Matching.check(
        preview(file, "code:status:0 = censored", "code:status:1 = outcome:relapse"),
        "{'mapping': {'end': 'last seen', 'outcomeDates': {'relapse': 'relapsed on'}}, 'definition': {'outcomes': [{'name': 'relapse', 'terminal': false}]}, 'trial': {'problemCount': 0}}");
  }

  @Test
  void aStatusThatIsRepeatedOnEachVisitHoldsAtTheLast() {
    String file =
        file(
            "id,visit date,status,cd4",
            n ->
                "P"
                    + (n - 1) / 3
                    + ","
                    + entry(n)
                    + ","
                    + ((n - 1) / 3 % 2 == 0 ? "dead" : "alive")
                    + ","
                    + days(n));
    Matching.check(
        preview(file, "layout = visits"),
        "{'mapping': {'at': 'visit date', 'status': {'lastRow': true}}, 'trial': {'problemCount': 0, 'summary': {'patients': 20, 'outcomes': {'death': 10}, 'followUp': {'min': 22, 'max': 22}}}}");
  }

  @Test
  void idsThatRepeatFarApartInALargeFileAreSeen() {
    String file =
        "id,day,status,cd4\n"
            + IntStream.range(0, 50_000)
                .mapToObj(n -> n % 25_000 + "," + n / 25_000 * days(n) + ",alive," + days(n))
                .collect(Collectors.joining("\n"));
    Matching.check(
        preview(file),
        "{'mapping': {'layout': 'visits'}, 'trial': {'summary': {'patients': 25000}}}");
  }

  @Test
  void oddCellsAreAskedAboutAndTheAnswersGoIntoTheMapping() {
    String file =
        file(
            "id;days;status;weight;crp;smoker",
            n ->
                n
                    + ";"
                    + days(n)
                    + ";alive;"
                    + (n == 7 ? 999 : 50 + n % 30)
                    + ";"
                    + (n == 2 ? "<0,5" : n == 3 ? "ND" : n + ",5")
                    + ";"
                    + (n == 5 ? 9 : 1 + n % 2));
    assertThat(asked(preview(file))).containsExactly("value:weight:999", "value:smoker:9");
    assertThat(asked(preview(file, "value:weight:999 = missing", "value:smoker:9 = missing")))
        .containsExactly("limits:crp", "value:crp:ND");
    Matching.check(
        preview(
            file,
            "value:weight:999 = missing",
            "value:smoker:9 = missing",
            "limits:crp = half",
            "value:crp:ND = missing"),
        """
        {'questions': [], 'trial': {'problemCount': 0}, 'definition': {'covariates': [{}, {}, {'levels': ['1', '2']}]},
         'mapping': {'covariates': {'weight': {'missing': ['999']}, 'crp': {'limits': 'half', 'missing': ['ND']}}}}
        """);
  }

  @Test
  void dayNumbersAndAMissingHeaderAreAsked() {
    String file =
        file(
            "id,entry,exit,status",
            n -> n + "," + (21_000 + n) + "," + (21_000 + n + days(n)) + ",dead");
    assertThat(asked(preview(file))).contains("dayNumbers");
    assertThat(asked(preview(file, "dayNumbers = true"))).containsExactly("epoch");
    Matching.check(
        preview(file, "dayNumbers = true", "epoch = 1960-01-01"),
        "{'trial': {'examples': [{'events': [{'at': '2017-07-01'}, {}]}, {}, {}]}}");
    String bare = file("0,30,1", n -> n + "," + days(n) + "," + dead(n));
    assertThat(asked(preview(bare))).contains("header");
    Matching.check(preview(bare, "header = false"), "{'rowCount': 61, 'columns': ['A', 'B', 'C']}");
  }

  @Test
  void aFlagNamedLikeATimeIsNoTime() {
    assertThat(asked(preview(file("id,survival,t", n -> n + "," + (1 + dead(n)) + "," + days(n)))))
        .containsExactly("status", "end");
  }

  @Test
  void everyoneMayHaveHadTheOutcome() {
    Matching.check(
        preview(
            file("id,days", n -> n + "," + days(n)),
            "status = everyone",
            "outcome = outcome:discharge"),
        "{'trial': {'summary': {'patients': 60, 'outcomes': {'discharge': 60}}}}");
  }

  @Test
  void anAnswerThatFitsNoQuestionIsRefused() {
    String file = file("id,days,status", n -> n + "," + days(n) + ",dead");
    for (String answer : List.of("unit = hours", "units = days")) {
      assertThatThrownBy(() -> preview(file, answer))
          .isInstanceOfSatisfying(
              Refusal.class,
              refusal -> assertThat(refusal.kind()).isEqualTo(Refusal.Kind.MALFORMED));
    }
  }

  @Test
  void aDeathRegisterAndALaboratorysResultsAddToAnExistingCohort() {
    JsonNode register =
        previewForWard(file("id,date of death", n -> n + "," + entry(n)), List.of());
    assertThat(register.get("mapping"))
        .isEqualTo(
            Json.parse(
                "{\"layout\": \"patients\", \"patient\": \"id\", \"outcomeDates\": {\"death\": \"date of death\"}}"));
    String results =
        file("id,sample date,Age,cd4", n -> n + "," + entry(n) + "," + (20 + n) + "," + days(n));
    assertThat(asked(previewForWard(results, List.of()))).containsExactly("layout");
    JsonNode visits = previewForWard(results, List.of(), "layout = visits");
    Matching.check(
        visits,
        "{'questions': [], 'mapping': {'at': 'sample date', 'covariates': {'age': 'Age'}}, 'unused': [{'column': 'cd4'}]}");
  }

  @Test
  void anEarlierMappingIsKeptLessWhatHeldForItsFileAlone() {
    ObjectNode earlier =
        (ObjectNode)
            Json.parse(
                "{\"layout\": \"patients\", \"patient\": \"a\", \"entry\": \"b\", \"newIds\": true, \"format\": {\"dates\": \"dmy\", \"swappedDates\": true}}");
    JsonNode preview =
        previewForWard(file("a,b,c", n -> n + "," + entry(n) + "," + n), List.of(earlier));
    assertThat(preview.get("mapping"))
        .isEqualTo(
            Json.parse(
                "{\"layout\": \"patients\", \"patient\": \"a\", \"entry\": \"b\", \"format\": {\"dates\": \"dmy\"}}"));
    assertThat(unused(preview)).containsOnlyKeys("c");
  }

  @Test
  void anExportedLogIsRecognisedThroughTheApi() {
    Client cohort = Client.admin().create(Ward.JSON);
    cohort.append(
        Events.event("entry", "a", 0, "'covariates': {'age': 61.5, 'drug': 'B'}"),
        Events.death("a", 9));
    JsonNode preview =
        Client.admin()
            .upload("imports/preview", cohort.get("events?format=csv").text(), null)
            .json(200);
    Matching.check(
        preview,
        "{'mapping': {'layout': 'events'}, 'trial': {'summary': {'outcomes': {'death': 1}, 'followUp': {'max': 9}}}}");
  }
}

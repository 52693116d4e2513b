package org.riskset.intake.redcap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.json.DefinitionJson;

/** The visits layout with undated rows and several dates. The facts were worked out on paper. */
class VisitRowsTest {
  private static final Definition COHORT =
      DefinitionJson.read(
          Read.json(
              """
              {'id': 'c', 'name': 'c', 'clock': 'date', 'outcomes': [{'name': 'death', 'terminal': true}],
               'covariates': [{'name': 'sex', 'type': 'category', 'levels': ['F', 'M']},
                              {'name': 'kg', 'type': 'number'}, {'name': 'crp', 'type': 'number'}]}
              """));
  private static final String STATUS =
      "'status': {'column': 'dead', 'outcomes': {'1': 'death'}, 'censored': ['0']}";
  private static final String WEIGHED =
      "'entry': 'in', 'at': 'seen', 'covariates': {'sex': 'sex', 'kg': 'kg'}";

  @TempDir Path folder;

  private Read read(String keys, String file) {
    return Read.of(
        Read.save(folder, file),
        Read.json("{'layout': 'visits', 'patient': 'id', " + keys + "}"),
        COHORT);
  }

  @Test
  void aPatientsFactsMayEachStandOnAnyOneRow() {
    Read read =
        read(
            WEIGHED + ", 'site': 'site', 'end': 'out', " + STATUS,
            """
            id,in,site,sex,seen,kg,out,dead
            a,,,,2020-02-01,71,,
            a,,North,,,,2020-03-01,1
            a,2020-01-01,,F,,70,,
            """);
    assertThat(read.of("a"))
        .containsExactly(
            "2020-01-01 entry @North kg=70 sex=F", "2020-02-01 change kg=71", "2020-03-01 death");
    assertThat(read.problems()).isEmpty();
    assertThat(read.notes()).contains("whose values were read as values at entry: 1.");
  }

  @Test
  void aNoteCountsThePatientsWhoseStatusIsBlankAtEveryVisit() {
    String file =
        """
        id,seen,dead
        a,2020-01-01,
        a,2020-02-01,1
        b,2020-01-01,0
        b,2020-02-01,
        c,2020-01-01,
        c,2020-02-01,
        """;
    Read read = read("'at': 'seen', " + STATUS, file);
    assertThat(read.problems()).isEmpty();
    assertThat(read.of("c")).containsExactly("2020-01-01 entry", "2020-02-01 contact");
    assertThat(read.notes()).contains("blank on every row, which was read as no outcome: 1.");
    assertThat(read("'at': 'seen', " + STATUS.replace("['0']", "['0', '']"), file).notes())
        .doesNotContain("blank on every row");
  }

  @Test
  void twoUndatedRowsThatDisagreeAreAProblem() {
    assertThat(
            read(
                    WEIGHED,
                    "id,in,sex,seen,kg\na,2020-01-01,F,,\na,,M,,\nb,2020-01-01,F,,\nb,2020-01-02,,,\n")
                .problems())
        .containsExactly(
            "3 sex: Row 2 has another value for the same patient.",
            "5 in: Row 4 has another value for the same patient.");
  }

  @Test
  void rowsBeforeTheEntryOnlyGiveValuesAtEntry() {
    Read read =
        read(
            WEIGHED,
            "id,in,sex,seen,kg\na,2020-01-01,F,,\na,,,2019-11-01,\na,,,2019-12-01,69\na,,,2020-02-01,\n");
    assertThat(read.of("a"))
        .containsExactly("2019-12-01 change kg=69", "2020-01-01 entry sex=F", "2020-02-01 contact");
    assertThat(read.problems()).isEmpty();
    assertThat(read.notes()).contains("visits before their entry");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "id,in,sex,seen,kg,other\na,2020-01-01,F,,,\na,,,,90,\na,,,2020-02-01,71,\n",
        "id,in,sex,seen,kg,redcap_repeat_instance\na,2020-01-01,F,,,\na,,,,90,1\na,,,2020-02-01,,2\n",
        "id,in,sex,seen,kg,redcap_event_name\na,2020-01-01,F,,,start\na,,,,90,month1\nb,2020-01-01,,2020-02-01,,month1\n"
      })
  void aVisitWhoseDateIsBlankGivesNoValueAtEntry(String file) {
    assertThat(read(WEIGHED, file).problems())
        .singleElement()
        .asString()
        .startsWith("3 seen: It is blank");
    Read skipped = read(WEIGHED + ", 'undated': 'skip'", file);
    assertThat(skipped.facts())
        .contains("a 2020-01-01 entry sex=F")
        .noneMatch(fact -> fact.contains("90"));
    assertThat(skipped.notes()).contains("Visits with no date, whose values were left out: 1.");
  }

  @Test
  void aLaterEventThatNeverHasADateIsCounted() {
    Read read =
        read(
            WEIGHED,
            "id,in,sex,seen,kg,redcap_event_name\na,2020-01-01,F,,,screening\na,,,,90,baseline\n");
    assertThat(read.of("a")).containsExactly("2020-01-01 entry kg=90 sex=F");
    assertThat(read.notes()).contains("Rows of a later event or a repeat");
  }

  @Test
  void eachInstrumentCanTakeItsOwnDate() {
    String file =
        "id,in,sex,seen,kg,drawn,crp\na,2020-01-01,F,2020-01-05,70,2020-01-09,3\na,,,,,2020-02-01,4\n";
    String keys =
        "'entry': 'in', 'at': ['seen', 'drawn'], 'covariates': {'sex': 'sex', 'kg': 'kg', 'crp': 'crp'}";
    Read first = read(keys, file);
    assertThat(first.of("a"))
        .containsExactly(
            "2020-01-01 entry", "2020-01-05 change crp=3 kg=70 sex=F", "2020-02-01 change crp=4");
    assertThat(first.notes()).contains("use datedBy");

    String own = keys + ", 'datedBy': {'seen': ['kg'], 'drawn': ['crp']}, 'atEntry': ['sex']";
    assertThat(read(own, file).of("a"))
        .containsExactly(
            "2020-01-01 entry sex=F",
            "2020-01-05 change kg=70",
            "2020-01-09 change crp=3",
            "2020-02-01 change crp=4");
    assertThat(read(own, file.replace("2020-01-09", "")).problems())
        .singleElement()
        .asString()
        .startsWith("2 drawn: It is blank");
  }

  @Test
  void aDeathTakesItsOwnDateFromWhicheverRowHasIt() {
    Read read =
        read(
            "'at': 'seen', 'end': ['died', 'seen'], " + STATUS,
            """
            id,seen,dead,died
            a,2020-01-01,0,
            a,2020-02-01,1,
            a,,,2020-02-03
            b,2020-01-01,0,
            b,2020-06-01,1,2020-04-01
            c,2020-01-01,0,
            c,2020-03-01,1,
            """);
    assertThat(read.facts()).contains("a 2020-02-03 death", "c 2020-03-01 death");
    assertThat(read.of("b")).endsWith("2020-04-01 death");
    assertThat(read.problems()).isEmpty();
    assertThat(read.notes())
        .contains("Rows that report an earlier end", "because \"died\" is blank: 1.");
  }

  @Test
  void whereInstrumentsShareRowsADeathsDateMayBeOnAnyOfThem() {
    Read read =
        read(
            "'at': ['seen'], 'datedBy': {'seen': []}, 'end': ['died', 'seen'], " + STATUS,
            "id,seen,dead,died\na,2020-01-01,0,2020-04-01\na,2020-06-01,1,\n");
    assertThat(read.of("a")).endsWith("2020-04-01 death");
    assertThat(read.problems()).isEmpty();
  }

  @Test
  void twoDatesOfDeathAreAProblem() {
    String keys =
        "'at': 'seen', 'end': ['died', 'seen'], " + STATUS.replace("}, ", "}, 'lastRow': true, ");
    assertThat(
            read(keys, "id,seen,dead,died\na,2020-01-01,,2020-04-01\na,,1,2020-04-02\n").problems())
        .containsExactly("3 died: Row 2 has another value for the same patient.");
  }

  @Test
  void aVisitAfterTheDeathIsStillAProblem() {
    String file =
        "id,seen,dead,died\na,2020-01-01,0,\na,2020-05-01,0,\na,2020-06-01,1,2020-04-01\n";
    assertThat(read("'at': 'seen', 'end': ['died', 'seen'], " + STATUS, file).problems())
        .singleElement()
        .asString()
        .contains("ends follow-up");
  }

  @Test
  void datesThatDoNotFitTheMappingAreRefused() {
    Map.of(
            ", 'datedBy': {'other': []}", "listed in at",
            ", 'atEntry': ['crp']", "must be in covariates",
            ", 'atEntry': ['kg'], 'datedBy': {'seen': ['kg']}", "only once",
            ", 'undated': 'entry'", "undated")
        .forEach(
            (keys, words) ->
                assertThatThrownBy(() -> read(WEIGHED + keys, "id\n"))
                    .isInstanceOfSatisfying(
                        Refusal.class,
                        refusal -> assertThat(refusal.detail().toString()).contains(words)));
  }
}

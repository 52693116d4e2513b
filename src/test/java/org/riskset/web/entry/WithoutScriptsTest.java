package org.riskset.web.entry;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.ward.Clinic;

/** The staff's forms as a browser without JavaScript sends them. */
@QuarkusTest
class WithoutScriptsTest {
  private Client cohort;
  private Surfer nurse;
  private String pages;

  @BeforeEach
  void enrolAMan() {
    cohort = Clinic.create();
    pages = "/cohorts/" + cohort.id();
    nurse = new Surfer(cohort);
    nurse.signIn(cohort.addPerson("recorder"), Surfer.PASSWORD);
    assertThat(nurse.post(pages + "/enrol", "id=a&at=y&value-sex=M").status()).isEqualTo(303);
  }

  private Client.Reply record(String fields) {
    return nurse.post(pages + "/patient", "id=a&at=t&basedOn=" + cohort.position() + "&" + fields);
  }

  @Test
  void aValueThatDoesNotApplyIsQuestioned() {
    long position = cohort.position();
    assertThat(record("value-pregnant=yes").text()).contains("applies only if sex = Female");
    assertThat(cohort.position()).isEqualTo(position);
  }

  @Test
  void theRoundLeavesOutAFieldThatIsRuledOut() {
    assertThat(nurse.get(pages + "/round").text())
        .contains("row0-value-weight")
        .doesNotContain("row0-value-pregnant");
  }

  @Test
  void noneOfTheseStandsAlone() {
    assertThat(record("value-symptoms=fever&value-symptoms=(none)").text())
        .contains("id=\"value-symptoms-fault\"");
  }

  @Test
  void anOutcomeMayBeNamedInItsOwnField() {
    assertThat(record("type=outcome&outcome=relapse").status()).isEqualTo(303);
    assertThat(cohort.read("patients/a").at("/events/1/outcome").asText()).isEqualTo("relapse");
  }

  @Test
  void aSearchInAUrlIsNotRepeatedInTheLinks() {
    assertThat(nurse.get(pages + "/patients?q=zzmarker").text()).containsOnlyOnce("zzmarker");
  }

  @Test
  void anErasedIdCannotBeEnrolledAgain() {
    cohort.post("erasures", "{'patient': 'a', 'reason': 'asked'}").json(200);
    long position = cohort.position();
    assertThat(nurse.post(pages + "/enrol", "id=a&at=t&value-sex=M").text()).contains("was erased");
    assertThat(cohort.position()).isEqualTo(position);
  }

  @Test
  void theLatestColumnRecallsAValueThatWasRecordedEarlier() {
    assertThat(record("value-weight=70").status()).isEqualTo(303);
    assertThat(nurse.get(pages + "/patient?id=a").text())
        .containsOnlyOnce("Earlier: ")
        .contains("Earlier: Male (");
  }
}

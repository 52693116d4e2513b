package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.microsoft.playwright.Page;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.riskset.Matching;

/** A nurse's morning: the lists, visits, calls, queries and the ward round. */
class MorningIT extends AtTheClinic {
  @Test
  void aMisspeltNameFindsThePatient() {
    Page page = nurse("en");
    page.locator("#q").pressSequentially("synthetic beatris");
    assertThat(page.locator("#found a")).hasText("Beatriz Synthetic");
    page.press("#q", "Enter");
    page.waitForURL("**/patients");
    page.click("#found a");
    assertThat(page.locator(".banner")).containsText("Beatriz Synthetic");
    page.locator("#history").scrollIntoViewIfNeeded();
    assertThat(page.locator(".banner")).isInViewport();
  }

  @Test
  void aDueVisitTakesOneClickItsValueAndEnter() {
    Page page = nurse("en");
    page.click("#due a.button");
    assertThat(page.locator("#value-weight")).isFocused();
    page.keyboard().type("71.5");
    page.keyboard().press("Enter");
    assertThat(page.locator("#due")).containsText("No visit is due");
    Matching.check(
        lastEvent("C1"),
        "{'type': 'change', 'at': '%s', 'visit': 'month1', 'covariates': {'weight': 71.5}}"
            .formatted(today));
    page.click(".notice.good a");
    // 71.5 / 1.6² = 27.93, and 70 / 1.6² = 27.34.
    assertThat(page.locator("#values tr:has-text('BMI') td"))
        .hasText(new String[] {"27.9", "27.3"});
  }

  @Test
  void aFailedCallIsNotAContact() {
    Page page = nurse("en");
    page.click("#overdue button");
    assertThat(page.locator(".notice.good")).containsText("does not count as a contact");
    assertThat(page.locator("#overdue [data-label='Last failed call']"))
        .containsText("" + today.getYear());
    assertThat(events("C2")).hasSize(1);
    page.click(".notice.good a");
    page.click("#calls summary");
    page.fill("#calls details [name=text]", MARKER + " wrong row");
    button(page, "Remove the call").click();
    assertThat(page.locator("#details")).containsText("Call taken back");
    assertThat(page.locator("#calls .item")).hasCount(0);
  }

  @Test
  void theUnlikelyIsConfirmedAndACorrectionKeepsItsVisit() {
    Page page = nurse("en");
    page.navigate(pages + "/patient?id=C2");
    assertThat(page.locator("#value-pregnant")).isHidden();
    page.fill("#calls [name=text]", MARKER + " draft");
    page.check("[value=fever]");
    page.check("[value='(none)']");
    assertThat(page.locator("[value=fever]")).not().isChecked();
    button(page, "Save").click();
    assertThat(page.locator(".notice.warn")).containsText("Weight is required");
    assertThat(page.locator("#calls [name=text]")).hasValue(MARKER + " draft");
    page.fill("#value-weight", "160");
    button(page, "Yes, save it").click();
    assertThat(page.locator(".notice.warn")).containsText("You entered 160 kg");
    assertThat(events("C2")).hasSize(1);
    button(page, "Yes, save it").click();
    assertThat(page.locator("#queries .badge")).hasText("Closed");

    page.locator("#history td a").last().click();
    page.fill("#value-weight", "106");
    page.fill("#reason", MARKER + " digits swapped");
    button(page, "Save").click();
    assertThat(page.locator("#history s").last()).containsText("160");
    Matching.check(
        lastEvent("C2"), "{'visit': 'month1', 'covariates': {'weight': 106, 'symptoms': []}}");
  }

  @Test
  void oneSaveTakesValuesAndAnOutcome() {
    Page page = nurse("pt-PT");
    page.navigate(pages + "/patient?id=C1");
    page.check("[value='outcome:relapse']");
    page.fill("#value-weight", "68,5");
    page.locator("#at").press("o");
    assertThat(page.locator("[data-date]:has(#at) .read-back"))
        .containsText(today.minusDays(1).getDayOfMonth() + " de ");
    page.keyboard().press("Enter");
    assertThat(page.locator(".notice.good")).isVisible();
    Matching.check(events("C1").get(1), "{'type': 'change', 'covariates': {'weight': 68.5}}");
    Matching.check(
        lastEvent("C1"), "{'outcome': 'relapse', 'at': '%s'}".formatted(today.minusDays(1)));

    page.check("[value='outcome:death']");
    page.fill("#value-remarks", MARKER + " cause");
    button(page, "Guardar").click();
    page.click("[name=confirmed]");
    assertThat(page.locator(".banner")).containsText("Faleceu");
    page.locator("#history td a").last().click();
    page.fill("#at", "o");
    page.fill("#reason", MARKER + " day");
    button(page, "Guardar").click();
    page.click("[name=confirmed]");
    assertThat(page.locator("#history s").first()).isVisible();
    Matching.check(
        lastEvent("C1"),
        "{'outcome': 'death', 'at': '%s', 'covariates': {'remarks': 'Synthetic cause'}}"
            .formatted(today.minusDays(1)));
  }

  @Test
  void aQueryIsRaisedAnsweredAndClosed() {
    Page page = nurse("en");
    page.navigate(pages + "/patient?id=C1");
    page.click("#queries summary");
    page.fill("#queries [name=text]", "<b>" + MARKER + " height?");
    button(page, "Raise the query").click();
    assertThat(page.locator("#queries .item")).containsText("<b>Synthetic height?");
    page.fill("#queries .item [name=text]", MARKER + " asking");
    button(page, "Answer").click();
    assertThat(page.locator("#queries .badge")).hasText("Answered");
    page.fill("#queries .item [name=text]", MARKER + " it is right");
    button(page, "Answer and close").click();
    assertThat(page.locator("#queries .badge")).hasText("Closed");
  }

  @Test
  void aWardRoundIsOneGridAndOneSave() {
    Page page = nurse("en");
    page.navigate(pages + "/round");
    page.selectOption("#choose-where", "care=ward");
    button(page, "Show").click();
    assertThat(page.locator(".round tbody tr")).hasCount(2);
    page.locator("#row0-value-weight").pressSequentially("72");
    page.keyboard().press("Enter");
    page.keyboard().type("800");
    button(page, "Save the round").click();
    assertThat(page.locator("#row1-value-weight-fault"))
        .hasText("Weight is 800, above its maximum of 400.");
    assertThat(page.locator("#row0-value-weight")).hasValue("72");
    assertThat(events("C1")).hasSize(1);

    page.fill("#row1-value-weight", "");
    clinic.append("{'type': 'contact', 'patient': 'C1', 'at': '%s'}".formatted(today.minusDays(9)));
    button(page, "Save the round").click();
    assertThat(page.locator(".round th .fault")).containsText("Someone else");
    button(page, "Save the round").click();
    assertThat(page.locator(".notice.good")).containsText("Patients recorded: 1");
    Matching.check(lastEvent("C1"), "{'at': '%s', 'covariates': {'weight': 72}}".formatted(today));
    assertThat(events("C2")).hasSize(1);
  }

  @Test
  void aLongListHasPagesAndAFullRoundIsSaved() {
    String address = "/api/v1/cohorts/" + clinic.id();
    ObjectNode definition = (ObjectNode) clinic.read(address);
    IntStream.range(0, 20)
        .forEach(
            i ->
                definition
                    .withArrayProperty("covariates")
                    .addObject()
                    .put("name", "test" + i)
                    .put("type", "number"));
    clinic.put(address, definition.toString()).json(200);
    clinic.append(
        IntStream.range(0, 60)
            .mapToObj(
                i ->
                    "{'type': 'entry', 'patient': 'E%s', 'at': '%s', 'site': 'East'}"
                        .formatted(i, today.minusDays(50)))
            .toArray(String[]::new));
    Page page = nurse("en");
    page.selectOption("#choose-site", "East");
    button(page, "Show").click();
    assertThat(page.locator("#overdue h2")).containsText("60");
    page.click("[rel=next]");
    assertThat(page.locator("#overdue tbody tr")).hasCount(10);
    page.navigate(pages + "/round?site=East&form=");
    assertThat(page.locator(".round [name]").count()).isGreaterThan(1000);
    page.check("#row49");
    button(page, "Save the round").click();
    assertThat(page.locator(".notice.good")).isVisible();
    Matching.check(lastEvent("E49"), "{'type': 'contact'}");
  }
}

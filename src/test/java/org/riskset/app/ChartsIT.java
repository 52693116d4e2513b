package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;

import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.AriaRole;
import com.microsoft.playwright.options.BoundingBox;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

class ChartsIT extends InBrowser {
  private static final String LINES = ".drawn [data-part=line]:visible";

  /**
   * On drug A, one of four dies on day 10 and one on day 20, and follow-up ends on day 40. On drug
   * B, one of two dies on day 20, and follow-up ends on day 30.
   */
  private Page survivalByDrug(String locale) {
    Client trial = demo.admin().create(Ward.JSON);
    trial.append(
        Stream.of("a", "b", "c", "d", "e", "f")
            .map(
                id ->
                    Events.event(
                        "entry",
                        id,
                        0,
                        "'covariates': {'drug': '" + (id.compareTo("e") < 0 ? "A" : "B") + "'}"))
            .toArray(String[]::new));
    trial.append(
        Events.death("a", 10),
        Events.death("b", 20),
        Events.contact("c", 40),
        Events.contact("d", 40),
        Events.death("e", 20),
        Events.contact("f", 30));
    epidemic = trial;
    Page page = signIn("analyst", locale);
    page.navigate("/cohorts/" + trial.id() + "/analyses/kaplan-meier?by=drug&interval=plain");
    return page;
  }

  private static Locator key(Page page, String name) {
    return page.getByRole(AriaRole.CHECKBOX, new Page.GetByRoleOptions().setName("Show: " + name));
  }

  @Test
  void aChartAnswersToPointerAndKeyboard() {
    Page page = survivalByDrug("en");
    Locator plot = page.getByRole(AriaRole.SLIDER);
    Locator readout = page.locator(".readout");
    BoundingBox box = plot.boundingBox();
    plot.hover(new Locator.HoverOptions().setPosition(box.width / 4, 40));
    // Greenwood's error of 3/4 is 0.2165, and 0.75 − 1.96 × 0.2165 is 0.326.
    assertThat(readout)
        .containsText(
            Pattern.compile(
                ": 10Drug: A75.0% \\(32.6% to 100.0%\\)Drug: B100.0%In brackets: 95% CI$"));
    inspect(page, "chart-pointer");
    page.mouse().move(0, 0);
    assertThat(readout).hasCount(0);

    plot.focus();
    plot.press("End");
    assertThat(plot)
        .hasAttribute(
            "aria-valuetext",
            Pattern.compile(": 40. Drug: A: 50.0% \\(1.0% to 99.0%\\). Drug: B: –$"));
    plot.press("ArrowLeft");
    assertThat(readout).containsText(": 35");
    plot.press("Escape");
    assertThat(readout).hasCount(0);

    key(page, "Drug: A").press("Space");
    assertThat(key(page, "Drug: A")).not().isChecked();
    assertThat(page.locator(LINES)).hasCount(1);
    assertThat(plot).hasAttribute("aria-valuetext", Pattern.compile(": 35. Drug: B: –$"));
    key(page, "Drug: A").click();
    assertThat(page.locator(LINES)).hasCount(2);
  }

  @Test
  void aLiveRedrawKeepsTheHiddenGroupAndThePlace() {
    Page page = survivalByDrug("en");
    page.fill("#title", "By drug");
    button(page, "Pin to the dashboard").click();
    Locator chart = page.locator(".drawn:has([aria-label='Show: Drug: B'])").last();
    chart
        .getByRole(AriaRole.CHECKBOX)
        .filter(new Locator.FilterOptions().setHasText("Drug: B"))
        .click();
    chart.getByRole(AriaRole.SLIDER).press("End");
    assertThat(chart.locator(".readout")).containsText("50.0%");

    epidemic.append(Events.death("c", 40));
    assertThat(chart.locator(".readout")).containsText("25.0%");
    assertThat(chart.locator("[data-part=line]:visible")).hasCount(1);
    assertThat(chart.getByRole(AriaRole.SLIDER)).isFocused();
    assertThat(chart.locator(".readout")).not().containsText("Drug: B");
  }

  @Test
  void aPhoneGetsADrawingOfItsOwnWidthThatAnswersToTouch() {
    Page page = signIn("analyst", "pt");
    page.setViewportSize(360, 740);
    page.navigate("/cohorts/epidemic/analyses/surveillance?by=region,ageGroup");
    Locator drawing = page.locator(".drawn svg:visible");
    assertThat(drawing).hasAttribute("width", "300");
    Assertions.assertThat(drawing.boundingBox().width).isBetween(280.0, 360.0);

    Locator second = drawing.locator("[data-part=probe]").nth(1);
    second.scrollIntoViewIfNeeded();
    BoundingBox box = second.boundingBox();
    second.dispatchEvent(
        "pointerdown", Map.of("pointerType", "touch", "clientX", box.x + box.width - 1));
    assertThat(page.locator(".readout"))
        .containsText(Pattern.compile("período incompleto\\)North / 50 a 69\\d"));
    inspect(page, "chart-phone");
    second.press("ArrowDown");
    assertThat(page.locator("[role=slider]:focus"))
        .hasAttribute("aria-valuetext", Pattern.compile("North / 70"));
  }
}

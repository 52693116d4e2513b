package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.Media;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Inspects each of the staff's pages on a tablet and on a phone, in both languages. */
class WardPagesIT extends AtTheClinic {
  @ParameterizedTest
  @ValueSource(strings = {"en", "pt-PT"})
  void everyPageIsAccessibleAndFitsItsScreen(String locale) {
    Page page = nurse(locale);
    page.click("#overdue button");
    assertThat(page.locator(".notice.good")).isVisible();
    Map<String, String> paths = new LinkedHashMap<>();
    paths.put("today", "/today");
    paths.put("patient", "/patient?id=C3");
    paths.put("identifiers", "/patient/identifiers?id=C1");
    paths.put("renaming", "/patient/renaming?id=C1");
    paths.put("transfer", "/patient/transfer?id=C1");
    paths.put("comparison", "/patient/merger?id=C3&into=C1");
    paths.put("separation", "/patient/separation?id=C1");
    paths.forEach(
        (name, path) -> {
          page.navigate(pages + path);
          inspectOnDevices(page, name);
        });

    page.navigate(pages + "/patients");
    submit(page, "#q", MARKER, "#found a");
    inspectOnDevices(page, "search");
    page.navigate(pages + "/patient/merger?id=C1");
    submit(page, "#q", MARKER, ".found");
    inspectOnDevices(page, "merger");
    page.navigate(pages + "/enrol");
    page.fill("#id", "C9");
    page.fill("#born", "04031960");
    submit(page, "#identifier-fullName", "Beatris Synthetic", "#alike");
    inspectOnDevices(page, "enrol");
    page.navigate(pages + "/patient?id=C2");
    submit(page, "#value-weight", "160", ".notice.warn");
    inspectOnDevices(page, "visit");
    page.navigate(pages + "/patient?id=C3");
    submit(page, "#queries .item [name=text]", "", "#text-fault");
    inspectOnDevices(page, "note");
    page.navigate(pages + "/round");
    page.fill("#row1-value-weight", "800");
    page.click("form[data-keep] > button");
    assertThat(page.locator("#row1-value-weight-fault")).isVisible();
    inspectOnDevices(page, "round");

    page.navigate(pages + "/today");
    page.emulateMedia(new Page.EmulateMediaOptions().setMedia(Media.PRINT));
    assertThat(page.locator("#overdue button")).isHidden();
    assertThat(page.getByText("555 0100").first()).isVisible();
    page.setViewportSize(720, 700);
    inspect(page, "ward-print");
  }

  private static void submit(Page page, String control, String text, String answer) {
    page.fill(control, text);
    page.press(control, "Enter");
    page.locator(answer).first().waitFor();
  }

  @Test
  void noFigureOfALongTimelineRunsIntoTheNextValue() {
    Page page = signIn("admin", "en");
    page.navigate("/cohorts/pbc/patient?id=2");
    String overlaps =
        """
        () => {
          const boxes = (selector) => [...document.querySelectorAll(selector)].map(e => e.getBBox());
          const marks = boxes('.timeline path[stroke="#1d2730"]').filter(mark => mark.height === 18);
          return boxes('.timeline text').filter(text => marks.some(mark =>
            mark.x > text.x && mark.x < text.x + text.width && Math.abs(mark.y - text.y) < 9)).length;
        }
        """;
    assertThat(page.evaluate(overlaps)).isEqualTo(0);
    inspectOnDevices(page, "pbc");
  }
}

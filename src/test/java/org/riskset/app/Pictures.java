package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.options.BoundingBox;
import com.microsoft.playwright.options.FilePayload;
import com.microsoft.playwright.options.SelectOption;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import javax.imageio.ImageIO;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.rendering.PDFRenderer;
import org.junit.jupiter.api.Test;
import org.riskset.Client;
import org.riskset.Surfer;

/**
 * Takes the pictures in {@code docs} from the demo. It runs only when named, as {@code
 * docs/contributing.md} says.
 */
class Pictures extends InBrowser {
  private static final Path DOCS = Path.of("docs");
  private static final int DESK = 1280;
  private static final int TABLET = 1024;

  /** Dots for each CSS pixel. More would be sharper still, and make the repository heavy. */
  private static final double DENSITY = 1.5;

  /** The space that a picture shows under its last element. */
  private static final int MARGIN = 12;

  /** Signs in under a plain name, since the page's header shows it. */
  private Page signedIn(String name, String role, int width) {
    Page first = open("en", "http://127.0.0.1:" + demo.port);
    String cohorts = role.equals("admin") ? "" : "'epidemic', 'mgus', 'clinic'";
    demo.admin()
        .post(
            "users",
            "{'name': '%s', 'password': '%s', 'role': '%s', 'cohorts': [%s]}"
                .formatted(name, Surfer.PASSWORD, role, cohorts))
        .json(201);
    Page page =
        first
            .context()
            .browser()
            .newContext(
                new Browser.NewContextOptions()
                    .setBaseURL("http://127.0.0.1:" + demo.port)
                    .setLocale("en")
                    .setViewportSize(width, 900)
                    .setDeviceScaleFactor(DENSITY))
            .newPage();
    page.navigate("/");
    page.fill("#name", name);
    page.fill("#password", Surfer.PASSWORD);
    page.press("#password", "Enter");
    assertThat(page.locator("form[action='/logout']")).isVisible();
    return page;
  }

  /** Takes the page from its top to just under an element. */
  private static void take(Page page, String name, Locator last) {
    last.waitFor();
    page.evaluate("document.activeElement.blur(); scrollTo(0, 0)");
    page.mouse().move(0, 0);
    // The system's own typeface differs from one machine to the next.
    page.evaluate(
        "document.documentElement.style.setProperty('--pico-font-family', 'Helvetica, Arial')");
    BoundingBox box = last.boundingBox();
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setClip(0, 0, page.viewportSize().width, Math.ceil(box.y + box.height) + MARGIN)
            .setPath(DOCS.resolve(name + ".png")));
  }

  @Test
  void dashboardAndResult() {
    Page page = signedIn("epidemiologist", "analyst", DESK);
    page.navigate("/cohorts/epidemic");
    assertThat(page.locator("#live")).hasText("Live");
    page.locator(".panel .drawn").nth(1).waitFor();
    take(page, "dashboard", page.locator(".panel").nth(1));
    page.navigate("/cohorts/mgus/analyses/kaplan-meier?by=ageGroup&event=death");
    take(page, "result", page.locator(".finding"));
  }

  @Test
  void ward() {
    Page page = signedIn("ward nurse", "recorder", DESK);
    page.navigate("/cohorts/clinic/patient?id=C001");
    take(page, "patient", page.locator("#record"));
    page.setViewportSize(TABLET, 900);
    page.navigate("/cohorts/clinic/today");
    page.selectOption("select[name=site]", new SelectOption().setIndex(1));
    button(page, "Show").click();
    page.waitForURL(url -> url.contains("site="));
    take(page, "ward-today", page.locator("#overdue"));
  }

  /** Takes the steps of {@code docs/tutorial.md}. */
  @Test
  void tutorial() {
    Page page = signedIn("administrator", "admin", DESK);
    page.navigate("/new");
    page.setInputFiles(
        "#file",
        new FilePayload(
            "transplants.csv",
            "text/csv",
            Client.resource("samples/heart/data.csv").getBytes(UTF_8)));
    ImportPagesIT.answer(page, "\"0\" in \"dead\"", "No outcome");
    ImportPagesIT.answer(page, "\"1\" in \"dead\"", "Death");
    ImportPagesIT.answer(page, "\"transplanted\" the time of", "A change");
    take(page, "tutorial-questions", button(page, "Continue"));
    ImportPagesIT.press(page, "Continue");
    button(page, "Create the cohort and import").click();
    assertThat(page.locator("#job")).containsText("New patients: 103");
    page.navigate("/cohorts/transplants/analyses/kaplan-meier");
    take(page, "tutorial-curve", page.locator(".finding"));
    page.navigate("/cohorts/transplants/analyses/cox?terms=age");
    take(page, "tutorial-model", page.locator(".finding"));
    button(page, "Add to the report").click();
    button(page, "Issue an edition now").click();
    take(page, "tutorial-edition", page.locator(".first-page"));
  }

  /** The first and third pages of the PDF, side by side. */
  @Test
  void bulletin() throws IOException {
    demo.admin().put("institution", "{'name': 'Example Health Authority'}").json(200);
    epidemic.post("reports", "{'id': 'bulletin', 'template': 'bulletin'}").json(201);
    epidemic.post("reports/bulletin/editions", "").json(201);
    demo.admin().put("institution", "{'name': null}").json(200);
    try (PDDocument pdf =
        Loader.loadPDF(epidemic.get("reports/bulletin/editions/1?format=pdf").response().body())) {
      BufferedImage left = new PDFRenderer(pdf).renderImageWithDPI(0, 110);
      BufferedImage right = new PDFRenderer(pdf).renderImageWithDPI(2, 110);
      BufferedImage both =
          new BufferedImage(
              2 * left.getWidth() + 3 * MARGIN,
              left.getHeight() + 2 * MARGIN,
              BufferedImage.TYPE_INT_RGB);
      Graphics2D pen = both.createGraphics();
      pen.setColor(new Color(0xd8dee4));
      pen.fillRect(0, 0, both.getWidth(), both.getHeight());
      pen.drawImage(left, MARGIN, MARGIN, null);
      pen.drawImage(right, left.getWidth() + 2 * MARGIN, MARGIN, null);
      pen.dispose();
      ImageIO.write(both, "png", DOCS.resolve("bulletin.png").toFile());
    }
  }
}

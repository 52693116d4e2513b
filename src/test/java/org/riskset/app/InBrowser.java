package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.app.postgres.EmbeddedPostgres;
import org.riskset.db.PrivateFiles;

/**
 * The packaged demo in real Chromium. Pictures of the pages are left in {@code target/screenshots}.
 */
abstract class InBrowser {
  private static final Path CHROMIUM =
      Path.of(System.getenv().getOrDefault("CHROMIUM", "/usr/bin/chromium"));

  private static Path folder;
  static Product demo;
  private static Playwright playwright;
  private static Browser browser;
  static Client epidemic;

  private final List<String> complaints = new ArrayList<>();

  @BeforeAll
  static void start() throws Exception {
    assumeTrue(
        Files.exists(CHROMIUM) || System.getenv("CI") != null,
        "The browser tests are skipped: install Chromium, or name it in CHROMIUM.");
    folder = TestDatabase.temporaryFolder();
    demo =
        Product.launch(
                "demo",
                folder,
                EmbeddedPostgres.freePort(),
                Map.of("RISKSET_ADMIN_TOKEN", TestDatabase.ADMIN_TOKEN))
            .ready();
    epidemic = demo.client(TestDatabase.ADMIN_TOKEN).cohort("epidemic");
    playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    browser =
        playwright
            .chromium()
            .launch(
                new BrowserType.LaunchOptions()
                    .setExecutablePath(CHROMIUM)
                    .setArgs(List.of("--ignore-certificate-errors")));
    PlaywrightAssertions.setDefaultAssertionTimeout(10_000);
  }

  @AfterAll
  static void stop() throws IOException {
    if (playwright != null) {
      playwright.close();
    }
    if (demo != null) {
      demo.close();
      PrivateFiles.delete(folder);
    }
  }

  @AfterEach
  void nothingWasBlockedBrokenOrInaccessible() {
    browser.contexts().forEach(context -> context.close());
    assertThat(complaints).isEmpty();
  }

  Page open(String locale, String address) {
    Page page =
        browser
            .newContext(new Browser.NewContextOptions().setBaseURL(address).setLocale(locale))
            .newPage();
    page.setDefaultTimeout(10_000);
    page.onPageError(complaints::add);
    page.onConsoleMessage(
        message ->
            Optional.of(message.text())
                .filter(text -> text.contains("Content Security"))
                .ifPresent(complaints::add));
    return page;
  }

  Page signIn(String role, String locale) {
    return signIn(role, locale, "http://127.0.0.1:" + demo.port);
  }

  Page signIn(String role, String locale, String address) {
    Page page = open(locale, address);
    page.navigate("/");
    if (role.equals("admin")) {
      inspect(page, "login");
    }
    page.fill("#name", epidemic.addPerson(role));
    page.fill("#password", Surfer.PASSWORD);
    page.press("#password", "Enter");
    page.waitForURL("**/");
    return page;
  }

  static Locator button(Page page, String name) {
    return page.getByRole(
        AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
  }

  /** Checks the page against WCAG 2.2 AA, and takes its picture. */
  void inspect(Page page, String name) {
    page.waitForLoadState();
    String language = page.getAttribute("html", "lang");
    page.screenshot(
        new Page.ScreenshotOptions()
            .setFullPage(true)
            .setPath(Path.of("target/screenshots", language + "-" + name + ".png")));
    List<String> before = List.copyOf(complaints);
    var found =
        new AxeBuilder(page)
            .withTags(List.of("wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"))
            .analyze();
    complaints.retainAll(before); // the policy also blocks what the checker itself tries
    assertThat(found.isErrored()).isFalse();
    found
        .getViolations()
        .forEach(
            rule ->
                complaints.add(
                    name + ": " + rule.getId() + " " + rule.getNodes().get(0).getHtml()));
  }
}

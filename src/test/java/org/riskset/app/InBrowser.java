package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.deque.html.axecore.args.AxeRunOptions;
import com.deque.html.axecore.playwright.AxeBuilder;
import com.microsoft.playwright.Browser;
import com.microsoft.playwright.Locator;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.assertions.PlaywrightAssertions;
import com.microsoft.playwright.options.AriaRole;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.extension.ExtendWith;
import org.riskset.Client;
import org.riskset.Surfer;
import org.riskset.app.server.EpidemicCopy;

/**
 * The packaged demo in real Chromium. Pictures of the pages are left in {@code target/screenshots}.
 *
 * <p>All subclasses share one server and one browser, and their tests may run in any order. Each
 * sign-in has its own account and browser context. A test may read the demo's samples, and writes
 * only to cohorts that it creates. A cohort made through the pages needs an id that no other test
 * uses.
 */
@ExtendWith(TestRun.Resolver.class)
abstract class InBrowser {
  private static final Set<String> INSPECTED_LOGINS = new HashSet<>();

  static Product demo;
  private static Browser browser;

  /** The demo's epidemic, until the test calls {@link #useOwnEpidemic}. People sign in to it. */
  Client epidemic;

  private final List<String> complaints = new ArrayList<>();
  private List<Long> samplesBefore;

  @BeforeAll
  static void join(TestRun run) throws Exception {
    browser = run.chromium().browser();
    demo = run.demo().server();
    PlaywrightAssertions.setDefaultAssertionTimeout(10_000);
  }

  @BeforeEach
  void startFromTheSamples() {
    epidemic = demo.admin().cohort("epidemic");
    samplesBefore = positionsOfSamples();
  }

  @AfterEach
  void nothingWasBlockedBrokenOrInaccessible() {
    browser.contexts().forEach(context -> context.close());
    assertThat(complaints).isEmpty();
    assertThat(positionsOfSamples())
        .as("the samples, which all tests share")
        .isEqualTo(samplesBefore);
  }

  private static List<Long> positionsOfSamples() {
    return Stream.of("heart", "pbc", "mgus", "epidemic", "clinic")
        .map(id -> demo.admin().cohort(id).position())
        .toList();
  }

  /**
   * Gives this test a copy of the epidemic that it may change, and returns the path of its pages.
   */
  String useOwnEpidemic() {
    epidemic = EpidemicCopy.create(demo.admin());
    return "/cohorts/" + epidemic.id();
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
    // The page depends only on the language and the address, so a run inspects each pair once.
    if (role.equals("admin") && INSPECTED_LOGINS.add(locale + " " + address)) {
      inspect(page, "login");
    }
    page.fill("#name", epidemic.addPerson(role));
    page.fill("#password", Surfer.PASSWORD);
    page.press("#password", "Enter");
    page.waitForURL(role.equals("recorder") ? "**/today" : "**/");
    return page;
  }

  static Locator button(Page page, String name) {
    return page.getByRole(
        AriaRole.BUTTON, new Page.GetByRoleOptions().setName(name).setExact(true));
  }

  /** Nobody looks at the pictures in CI, so it does not spend time on them. */
  static void photograph(Page page, String name) {
    if (System.getenv("CI") == null) {
      String language = page.getAttribute("html", "lang");
      page.screenshot(
          new Page.ScreenshotOptions()
              .setFullPage(true)
              .setPath(Path.of("target/screenshots", language + "-" + name + ".png")));
    }
  }

  /** Checks the page against WCAG 2.2 AA, and takes its picture. */
  void inspect(Page page, String name) {
    page.waitForLoadState();
    photograph(page, name);
    violations(page).forEach(violation -> complaints.add(name + ": " + violation));
  }

  /** Each rule of WCAG 2.2 AA that the page breaks, with the first element that breaks it. */
  List<String> violations(Page page) {
    List<String> before = List.copyOf(complaints);
    AxeRunOptions options = new AxeRunOptions();
    options.setResultTypes(List.of("violations")); // or it describes every element that passes
    var found =
        new AxeBuilder(page)
            .options(options)
            .setLegacyMode(true) // opens no second page, which only frames need
            .withTags(List.of("wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"))
            .analyze();
    complaints.retainAll(before); // the policy also blocks what the checker itself tries
    assertThat(found.isErrored()).isFalse();
    return found.getViolations().stream()
        .map(rule -> rule.getId() + " " + rule.getNodes().get(0).getHtml())
        .toList();
  }
}

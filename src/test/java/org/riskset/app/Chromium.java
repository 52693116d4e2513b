package org.riskset.app;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Playwright;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The installed Chromium, and the Playwright that drives it. */
record Chromium(Playwright playwright, Browser browser) implements AutoCloseable {
  /** It has the same engine as the whole browser, and opens a page in a fraction of the time. */
  private static final String HEADLESS_SHELL = "/usr/bin/chromium-headless-shell";

  private static final Path PROGRAM =
      Path.of(
          System.getenv()
              .getOrDefault(
                  "CHROMIUM",
                  Files.exists(Path.of(HEADLESS_SHELL)) ? HEADLESS_SHELL : "/usr/bin/chromium"));

  /** Skips the calling test if Chromium is missing, unless {@code CI} is set. */
  static Chromium launch() {
    assumeTrue(
        Files.exists(PROGRAM) || System.getenv("CI") != null,
        "The browser tests are skipped: install Chromium, or name it in CHROMIUM.");
    Playwright playwright =
        Playwright.create(
            new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
    try {
      return new Chromium(
          playwright,
          playwright
              .chromium()
              .launch(
                  new BrowserType.LaunchOptions()
                      .setExecutablePath(PROGRAM)
                      .setArgs(List.of("--ignore-certificate-errors", "--disable-gpu"))));
    } catch (RuntimeException failure) {
      playwright.close();
      throw failure;
    }
  }

  @Override
  public void close() {
    playwright.close();
  }
}

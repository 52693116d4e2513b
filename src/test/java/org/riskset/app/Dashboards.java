package org.riskset.app;

import static com.microsoft.playwright.assertions.PlaywrightAssertions.assertThat;
import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Page;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.Client;
import org.riskset.api.Events;
import org.riskset.cohort.Ward;

/** More dashboards in one browser than it opens connections to a site. */
final class Dashboards {
  private Dashboards() {}

  /** Seven cohorts in ten tabs, which are left alone for a while before each cohort changes. */
  static void tenStayLive(Page signedIn, Client admin, Duration idle) {
    List<Client> cohorts = Stream.generate(() -> admin.create(Ward.JSON)).limit(7).toList();
    cohorts.forEach(cohort -> cohort.append(Events.entry("p", 0), Events.death("p", 3)));
    List<Page> tabs = new ArrayList<>();
    for (int index = 0; index < 10; index++) {
      Page tab = signedIn.context().newPage();
      tab.navigate("/cohorts/" + cohorts.get(index % 7).id());
      assertThat(tab.locator("#live")).hasText("Live");
      tab.evaluate(
          "new MutationObserver(() => window.lost ||= document.querySelector('#live.off') !== null).observe(document.getElementById('live'), {attributes: true})");
      tabs.add(tab);
    }
    signedIn.waitForTimeout((double) idle.toMillis());
    cohorts.forEach(cohort -> cohort.append(Events.entry("q", 0), Events.death("q", 5)));
    for (Page tab : tabs) {
      assertThat(tab.locator("#board")).containsText("As of position 5");
      assertThat(tab.evaluate("window.lost === true")).isEqualTo(false);
    }
    assertThat(signedIn.navigate("/password").ok()).isTrue();
  }
}

package org.riskset.web.dashboard;

import jakarta.inject.Named;

/** Gives the {@code pin} tag the dashboards to choose from. */
@Named
@Singleton
public final class PinChoices {
  private final Dashboards dashboards;

  PinChoices(Dashboards dashboards) {
    this.dashboards = dashboards;
  }

  public List<Dashboard> of(PageContext page) {
    return dashboards.of(requireNonNull(page.head()).id());
  }
}

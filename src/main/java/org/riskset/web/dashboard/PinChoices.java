package org.riskset.web.dashboard;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Named;
import jakarta.inject.Singleton;
import java.util.List;
import org.riskset.dashboard.board.Dashboard;
import org.riskset.dashboard.board.Dashboards;
import org.riskset.web.shared.PageContext;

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

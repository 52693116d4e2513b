package org.riskset.app;

import java.util.Map;

/** Where the service finds its PostgreSQL. An empty user or password is left to the driver. */
record Database(String url, String user, String password) {
  /** The Quarkus configuration that selects it. */
  Map<String, String> properties() {
    return Map.of(
        "quarkus.datasource.jdbc.url", url,
        "quarkus.datasource.username", user,
        "quarkus.datasource.password", password,
        // Otherwise the driver copies failing rows and bound values into exception messages.
        "quarkus.datasource.jdbc.additional-jdbc-properties.logServerErrorDetail", "false");
  }

  /** Says nothing, since the URL too may hold a secret. */
  @Override
  public String toString() {
    return "Database";
  }
}

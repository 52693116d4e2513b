package org.riskset.app.server;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.Locale;
import org.riskset.app.client.ApiClient;
import org.riskset.base.Message;

/** The published cohorts of the demo. Each is a folder under {@code samples}. */
enum Sample {
  HEART,
  PBC,
  MGUS,
  EPIDEMIC;

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Defines the cohort and imports its data, skipping a step that is already done. Each step is
   * atomic, so the cohort itself shows how far an interrupted start got.
   */
  Message loadOnce(ApiClient api) {
    byte[] definition = file("definition.json");
    String path = "cohorts/" + id();
    JsonNode cohort = api.find(path).orElseGet(() -> api.post("cohorts", definition));
    if (cohort.path("patients").asLong() > 0) {
      return Message.of("The cohort %s is already there.", id());
    }
    if (!cohort.path("description").equals(ApiClient.parse(definition).path("description"))) {
      return Message.of("The cohort %s is one of your own, so that sample is left out.", id());
    }
    api.upload(
        path + "/imports",
        id() + ".csv",
        this == EPIDEMIC
            ? SyntheticEpidemic.csv(LocalDate.now(ZoneId.of("Europe/Lisbon")))
            : file("data.csv"),
        file("mapping.json"));
    return Message.of("Loaded the sample cohort %s.", id());
  }

  private byte[] file(String name) {
    String path = "/samples/" + id() + "/" + name;
    try (InputStream content = requireNonNull(Sample.class.getResourceAsStream(path), path)) {
      return content.readAllBytes();
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}

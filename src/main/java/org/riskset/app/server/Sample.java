package org.riskset.app.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.util.Locale;
import org.riskset.app.client.ApiClient;
import org.riskset.base.Message;

/** The cohorts of the demo. Each but the clinic has a folder under {@code samples}. */
enum Sample {
  HEART,
  PBC,
  MGUS,
  EPIDEMIC,
  CLINIC;

  private static final String MAP_SOURCE = "Synthetic+map:+a+sketch+of+no+real+place.";

  String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /**
   * Defines the cohort and imports its data, skipping a step that is already done. Each step is
   * atomic, so the cohort itself shows how far an interrupted start got.
   */
  Message loadOnce(ApiClient api) {
    JsonNode cohort = api.find(path()).orElseGet(() -> api.post("cohorts", definition()));
    if (cohort.path("patients").asLong() > 0) {
      if (this == CLINIC && isSample(cohort)) {
        long notesPosted = cohort.path("position").asLong() - 1 - clinicEvents().size();
        postNotes(api, notesPosted < 0 ? Long.MAX_VALUE : notesPosted);
      }
      return Message.of("The cohort %s is already there.", id());
    }
    if (!isSample(cohort)) {
      return Message.of("The cohort %s is one of your own, so that sample is left out.", id());
    }
    if (this == CLINIC) {
      api.post(path() + "/events", bytes(clinicEvents()));
      postNotes(api, 0);
    } else {
      if (this == EPIDEMIC) {
        api.put(path() + "/maps/region?property=name&source=" + MAP_SOURCE, file("map.geojson"));
      }
      api.upload(
          path() + "/imports",
          id() + ".csv",
          this == EPIDEMIC ? SyntheticEpidemic.csv(today()) : file("data.csv"),
          file("mapping.json"));
    }
    return Message.of("Loaded the sample cohort %s.", id());
  }

  /** Whether the server's cohort with this id is the sample, and not one of the user's own. */
  boolean isIn(ApiClient api) {
    return api.find(path()).filter(this::isSample).isPresent();
  }

  private boolean isSample(JsonNode cohort) {
    return cohort.path("description").equals(ApiClient.parse(definition()).path("description"));
  }

  private String path() {
    return "cohorts/" + id();
  }

  private byte[] definition() {
    return this == CLINIC ? bytes(SyntheticClinic.definition()) : file("definition.json");
  }

  private static LocalDate today() {
    return LocalDate.now(SyntheticClinic.ZONE);
  }

  private static JsonNode clinicEvents() {
    return SyntheticClinic.events(today());
  }

  private void postNotes(ApiClient api, long alreadyPosted) {
    SyntheticClinic.NOTES.stream()
        .skip(alreadyPosted)
        .forEach(
            note ->
                api.post(path() + "/patients/" + note.patient() + "/notes", bytes(note.json())));
  }

  private static byte[] bytes(JsonNode json) {
    return json.toString().getBytes(UTF_8);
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

package org.riskset.web.cohort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.json.Json;
import org.riskset.language.Language;

/**
 * A definition to start a cohort from. Each language has a folder under {@code cohort-templates}.
 */
public enum CohortTemplate {
  OUTBREAK,
  CANCER,
  CHRONIC;

  /** What the page says of a template. */
  public record Offer(String key, String name, String description) {}

  Offer offer(Language language) {
    ObjectNode definition = definition(language);
    return new Offer(
        Words.of(this), definition.path("name").asText(), definition.path("description").asText());
  }

  /** Returns the definition's JSON, in English if it has no translation. */
  public ObjectNode definition(Language language) {
    URL translated = file(language);
    try (InputStream content =
        (translated == null ? requireNonNull(file(Language.EN)) : translated).openStream()) {
      return (ObjectNode) Json.parse(new String(content.readAllBytes(), UTF_8));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private @Nullable URL file(Language language) {
    return CohortTemplate.class.getResource(
        "/cohort-templates/" + language.code() + "/" + Words.of(this) + ".json");
  }
}

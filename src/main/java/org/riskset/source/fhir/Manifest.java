package org.riskset.source.fhir;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.riskset.base.Refusal;

/** One page of the list of an export's files. */
record Manifest(List<File> files, Optional<URI> next) {
  private static final String OUTCOME = "OperationOutcome";

  /**
   * @param type empty if the file has resources of several types
   * @param count the resources that it should have
   */
  record File(String type, URI url, OptionalLong count, boolean requiresToken) {
    boolean holdsIssues() {
      return type.equals(OUTCOME);
    }

    /** Whether another entry is this file, perhaps with a new signature in its query. */
    boolean isSameAs(File other) {
      return type.equals(other.type)
          && count.equals(other.count)
          && url.getRawPath().equals(other.url.getRawPath());
    }
  }

  static Manifest read(FhirCalls.Answer answer) {
    JsonNode json = Replies.json(answer.reply().body());
    // FHIR's JSON has no empty arrays, so the manifest of an empty export may lack its output.
    if (!json.path("output").isArray() && (json.has("output") || !json.has("transactionTime"))) {
      throw Refusal.unavailable("The server's list of the export's files cannot be read.");
    }
    boolean requiresToken = json.path("requiresAccessToken").asBoolean(true);
    List<File> files = new ArrayList<>();
    // Later versions of the specification rename error to outcome.
    for (String list : List.of("error", "outcome", "output")) {
      for (JsonNode item : json.path(list)) {
        long count = item.path("count").asLong(-1);
        files.add(
            new File(
                list.equals("output") ? item.path("type").asText("") : OUTCOME,
                AllowedHosts.resolve(answer.address(), item.path("url").asText("")),
                count < 0 ? OptionalLong.empty() : OptionalLong.of(count),
                requiresToken));
      }
    }
    Optional<URI> next = Optional.empty();
    for (JsonNode link : json.path("link")) {
      if (link.path("relation").asText().equals("next")) {
        next = Optional.of(AllowedHosts.resolve(answer.address(), link.path("url").asText("")));
      }
    }
    return new Manifest(files, next);
  }
}

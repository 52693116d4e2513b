package org.riskset.intake.fhir.resource;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;

/** A code in a code system. A part that the file does not give is blank. */
public record Coding(String system, String code, String display) {
  /** Reads a Coding, a CodeableConcept, or a list of either. */
  public static List<Coding> all(JsonNode element) {
    List<Coding> codings = new ArrayList<>(2);
    collect(element, "", codings);
    return codings;
  }

  private static void collect(JsonNode element, String text, List<Coding> codings) {
    if (element.isArray()) {
      element.forEach(item -> collect(item, text, codings));
    } else if (element.has("coding")) {
      collect(element.get("coding"), element.path("text").asText(), codings);
    } else if (element.has("code")) {
      codings.add(
          new Coding(
              element.path("system").asText(),
              element.get("code").asText(),
              element.path("display").asText(text)));
    }
  }

  /** As a mapping writes it: {@code system|code}. */
  public String token() {
    return system + "|" + code;
  }
}

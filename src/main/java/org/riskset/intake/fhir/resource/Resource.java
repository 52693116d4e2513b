package org.riskset.intake.fhir.resource;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The elements that were kept of one resource, and its place in the file.
 *
 * @param file the name of the uploaded file, or of the file within a zip
 * @param line the line on which the resource starts
 * @param entry its number in its Bundle, or 0
 * @param fullUrl its URL in its Bundle, or a blank
 * @param container the resource that contains it, if any
 */
public record Resource(
    JsonNode json, String file, int line, int entry, String fullUrl, @Nullable Resource container) {
  /** The statuses of what did not happen, or has not happened yet. */
  private static final Set<String> NOT_COUNTED =
      Set.of(
          "entered-in-error",
          "refuted",
          "cancelled",
          "not-done",
          "planned",
          "preparation",
          "draft");

  /** An element's name, and its text. */
  public record Element(String name, String text) {}

  public String type() {
    return json.path("resourceType").asText();
  }

  public String id() {
    return json.path("id").asText();
  }

  /** Whether {@link #name} is the same for every copy of it. */
  public boolean hasIdentity() {
    return container == null
        ? !id().isEmpty() || !fullUrl.isEmpty()
        : !id().isEmpty() && container.hasIdentity();
  }

  /** Names it for a message, such as {@code Condition/17}. */
  public String name() {
    if (container != null) {
      return container.name() + "#" + id();
    }
    if (!id().isEmpty()) {
      return type() + "/" + id();
    }
    return !fullUrl.isEmpty() ? fullUrl : entry > 0 ? "Bundle.entry[" + (entry - 1) + "]" : type();
  }

  /** Its version, or that of its container. */
  public JsonNode meta() {
    return container == null ? json.path("meta") : container.meta();
  }

  /** The Reference to the patient. A contained resource with none is about its container's. */
  private JsonNode subject() {
    JsonNode own = json.has("subject") ? json.get("subject") : json.path("patient");
    return own.isMissingNode() && container != null ? container.subject() : own;
  }

  /** The {@linkplain References key} of whomever it is about, or a blank. */
  public String subjectKey() {
    String key = References.key(subject(), ResourceType.PATIENT.toString());
    return container != null && (key.isEmpty() || key.equals("#"))
        ? References.keysOf(container).stream()
            .filter(own -> container.type().equals(ResourceType.PATIENT.toString()))
            .findFirst()
            .orElse(key)
        : key;
  }

  /** The server that has the patient, if the file says. A relative reference is to its own. */
  public String server() {
    String named = References.server(subject().path("reference").asText());
    return named.isEmpty() ? References.server(fullUrl) : named;
  }

  public List<Resource> contained() {
    return !json.has("contained")
        ? List.of()
        : json.get("contained")
            .valueStream()
            .map(inner -> new Resource(inner, file, line, entry, fullUrl, this))
            .toList();
  }

  /** Returns the contained resource that a reference such as {@code #med1} names. */
  public Optional<Resource> contained(String reference) {
    return (container == null ? this : container)
        .contained().stream().filter(inner -> reference.equals("#" + inner.id())).findFirst();
  }

  public List<Coding> codings(ResourceType type) {
    List<Coding> codings = new ArrayList<>(2);
    for (String concept : type.concepts()) {
      codings.addAll(Coding.all(json.path(concept)));
    }
    return codings;
  }

  /** Returns an element that should hold codes and holds something else, if there is one. */
  public @Nullable Element misshapenConcept(ResourceType type) {
    for (String concept : type.concepts()) {
      JsonNode element = json.path(concept);
      if (element.isValueNode() || element.path(0).isValueNode()) {
        return new Element(concept, element.toString());
      }
    }
    return null;
  }

  /** Returns the element that dates it. With none, the text is blank. */
  public Element time(ResourceType type) {
    for (String name : type.times()) {
      JsonNode element = json.path(name);
      if (element.isValueNode()) {
        return new Element(name, element.asText());
      }
      if (element.has("start")) {
        return new Element(name + ".start", element.get("start").asText());
      }
    }
    return new Element(type.times().get(0), "");
  }

  /** Returns the code of a Condition's {@code verificationStatus}, or a blank. */
  public String verification() {
    JsonNode element = json.path("verificationStatus");
    if (!element.isObject()) {
      return element.asText();
    }
    List<String> codes = Coding.all(element).stream().map(Coding::code).toList();
    return codes.stream()
        .filter(NOT_COUNTED::contains)
        .findFirst()
        .orElse(codes.isEmpty() ? "" : codes.get(0));
  }

  /** Returns the status that keeps it from counting, or a blank if it counts. */
  public String whyNotCounted() {
    String status = json.has("status") ? json.get("status").asText() : verification();
    if (NOT_COUNTED.contains(status)) {
      return status;
    }
    if (json.path("doNotPerform").asBoolean()) {
      return "doNotPerform";
    }
    if (json.path("intent").asText().equals("proposal")) {
      return "proposal";
    }
    boolean inError = container != null && container.whyNotCounted().equals("entered-in-error");
    return inError ? "entered-in-error" : "";
  }
}

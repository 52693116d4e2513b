package org.riskset.intake.fhir.resource;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads resources from a stream of JSON tokens, and keeps only the elements that are asked for. A
 * Bundle's entries are passed on one at a time. The elements of a resource may come in any order.
 */
final class ResourceParser {
  static final int DEEPEST = 100;

  /** The most text that is kept of one resource, each value counting for some characters more. */
  static final int MOST_KEPT = 2_000_000;

  private static final int COST_OF_A_VALUE = 20;

  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(StreamReadFeature.AUTO_CLOSE_SOURCE)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(DEEPEST)
                  .maxStringLength(MOST_KEPT)
                  .build())
          .build();

  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  /** Kept of every resource, since one of any type may contain one that is asked for. */
  private static final Set<String> OF_ANY = Set.of("id", "status", "subject", "patient");

  /** The elements that hold an Observation's value. */
  private static final String VALUE = "value";

  /** Elements within elements, which are large and never read. */
  private static final Set<String> SKIPPED_WITHIN =
      Set.of("profile", "tag", "security", "referenceRange", "interpretation", "diagnostics");

  private final Map<String, Set<String>> keptOfType = new HashMap<>();
  private final Set<String> keptOfUnknown = new HashSet<>();

  /** The elements whose displays and texts are kept, besides values. */
  private final Set<String> displayed;

  private final ResourceSink sink;
  private String file = "";
  private int fixedLine;
  private int room;
  private long total;
  private boolean inBundle;
  private ObjectNode outermost = NODES.objectNode();

  ResourceParser(Set<ResourceType> types, Set<String> ofPatient, ResourceSink sink) {
    this.sink = sink;
    displayed = sink.needsDisplays() ? keptOfUnknown : ofPatient;
    for (ResourceType type : types) {
      keep(type.toString(), Stream.concat(type.elements(), Stream.of("meta", "modifierExtension")));
      if (type.namesMedication()) {
        keep(ResourceType.MEDICATION, Stream.of("code", "identifier"));
      }
    }
    if (types.contains(ResourceType.OBSERVATION)) {
      keep(ResourceType.OBSERVATION.toString(), Stream.of(VALUE));
    }
    keep(ResourceType.PATIENT.toString(), ofPatient.stream());
    keep("Bundle", Stream.of("link"));
    keep("OperationOutcome", Stream.of("issue"));
  }

  private void keep(String type, Stream<String> elements) {
    Set<String> kept = keptOfType.computeIfAbsent(type, none -> new HashSet<>(OF_ANY));
    elements.forEach(kept::add);
    keptOfUnknown.addAll(kept);
  }

  /**
   * Reads every resource that the parser has left.
   *
   * @param line the line that the parser reads, or 0 if it reads a whole file
   */
  void readAll(JsonParser parser, String ofFile, int line) throws IOException {
    file = ofFile;
    fixedLine = line;
    inBundle = false;
    outermost = NODES.objectNode();
    for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
      if (token == JsonToken.START_ARRAY && line == 0) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          readOutermost(parser);
        }
      } else {
        readOutermost(parser);
      }
    }
  }

  private void readOutermost(JsonParser parser) throws IOException {
    int line = line(parser);
    room = MOST_KEPT;
    inBundle = false;
    outermost = NODES.objectNode();
    sink.resource(new Resource(resource(parser, outermost), file, line, 0, "", null));
  }

  /** The size of all that has been kept so far, in characters. */
  long kept() {
    return total;
  }

  /** Whether the parser stopped after the start of a Bundle's entries. */
  boolean stoppedInBundle() {
    return inBundle;
  }

  /** Returns what had been read of the resource in which the parser stopped. */
  Resource unfinished() {
    return new Resource(outermost, file, fixedLine, 0, "", null);
  }

  private int line(JsonParser parser) {
    return fixedLine > 0 ? fixedLine : parser.currentTokenLocation().getLineNr();
  }

  private static void expect(JsonParser parser, JsonToken token) throws JsonParseException {
    if (!parser.hasToken(token)) {
      throw new JsonParseException(parser, "Expected " + token);
    }
  }

  private ObjectNode resource(JsonParser parser, ObjectNode json) throws IOException {
    expect(parser, JsonToken.START_OBJECT);
    spend(0);
    Set<String> kept = keptOfUnknown;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      JsonToken token = parser.nextToken();
      if (token == JsonToken.VALUE_NULL) {
        continue;
      }
      if (name.equals("resourceType")) {
        set(parser, json, name, element(parser, false));
        kept = keptOfType.getOrDefault(json.path(name).asText(), OF_ANY);
      } else if (kept.contains(name) || (name.startsWith(VALUE) && kept.contains(VALUE))) {
        set(
            parser,
            json,
            name,
            element(parser, displayed.contains(name) || name.startsWith(VALUE)));
      } else if (name.equals("entry")) {
        entries(parser);
      } else if (name.equals("contained")) {
        set(parser, json, name, contained(parser));
      } else {
        parser.skipChildren();
      }
    }
    return json;
  }

  private static void set(JsonParser parser, ObjectNode json, String name, JsonNode value)
      throws JsonParseException {
    if (json.replace(name, value) != null) {
      throw new JsonParseException(parser, "A repeated element");
    }
  }

  private ArrayNode contained(JsonParser parser) throws IOException {
    expect(parser, JsonToken.START_ARRAY);
    ArrayNode all = NODES.arrayNode();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      all.add(resource(parser, NODES.objectNode()));
    }
    return all;
  }

  private void entries(JsonParser parser) throws IOException {
    expect(parser, JsonToken.START_ARRAY);
    inBundle = true;
    int outside = room;
    for (int number = 1; parser.nextToken() != JsonToken.END_ARRAY; number++) {
      room = MOST_KEPT;
      entry(parser, number);
    }
    room = outside;
  }

  private void entry(JsonParser parser, int number) throws IOException {
    expect(parser, JsonToken.START_OBJECT);
    ObjectNode entry = NODES.objectNode();
    int line = 0;
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      boolean filled = parser.nextToken() != JsonToken.VALUE_NULL;
      if (filled && name.equals("resource")) {
        line = line(parser);
        set(parser, entry, name, resource(parser, NODES.objectNode()));
      } else if (filled && (name.equals("fullUrl") || name.equals("request"))) {
        set(parser, entry, name, element(parser, false));
      } else {
        parser.skipChildren();
      }
    }
    JsonNode request = entry.path("request");
    if (request.path("method").asText().equals("DELETE")) {
      sink.deleted(References.key(request.path("url").asText(), ""));
    } else if (entry.has("resource")) {
      String url = entry.path("fullUrl").asText();
      sink.resource(new Resource(entry.get("resource"), file, line, number, url, null));
    }
  }

  /** Reads an element. A number keeps its spelling, as text. */
  private JsonNode element(JsonParser parser, boolean withDisplays) throws IOException {
    if (parser.isExpectedStartObjectToken()) {
      spend(0);
      ObjectNode object = NODES.objectNode();
      for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
        boolean unwanted =
            SKIPPED_WITHIN.contains(name)
                || (!withDisplays && (name.equals("display") || name.equals("text")));
        if (parser.nextToken() == JsonToken.VALUE_NULL || unwanted) {
          parser.skipChildren();
        } else {
          room -= name.length();
          total += name.length();
          set(parser, object, name, element(parser, withDisplays || name.startsWith(VALUE)));
        }
      }
      return object;
    }
    if (parser.isExpectedStartArrayToken()) {
      spend(0);
      ArrayNode array = NODES.arrayNode();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        array.add(element(parser, withDisplays));
      }
      return array;
    }
    String text = parser.getText();
    spend(text.length());
    return NODES.textNode(text);
  }

  private void spend(int characters) throws StreamConstraintsException {
    room -= characters + COST_OF_A_VALUE;
    total += characters + COST_OF_A_VALUE;
    if (room < 0) {
      throw new StreamConstraintsException("The elements that are read are too large");
    }
  }
}

package org.riskset.render.map;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.PolygonExtracter;
import org.locationtech.jts.io.ParseException;
import org.locationtech.jts.io.geojson.GeoJsonReader;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.json.Json;

/**
 * Reads the areas of a GeoJSON FeatureCollection. The file is streamed and checked against its
 * limits, and JTS then reads one geometry at a time.
 */
public final class GeoJsonFile {
  static final int MOST_BYTES = 32 << 20;
  static final int MOST_POINTS = 1_000_000;
  static final int MOST_FEATURES = 2000;
  private static final int MOST_PROPERTIES = 200;

  /**
   * A feature that has an area.
   *
   * @param properties those that could name it: short texts and numbers
   * @param rings the outer rings and holes of its polygons, in longitude and latitude
   */
  record Feature(Map<String, String> properties, List<Coordinate[]> rings) {}

  private static final JsonFactory JSON =
      JsonFactory.builder().streamReadConstraints(Json.LIMITS).build();

  private final JsonParser parser;
  private final List<Feature> features = new ArrayList<>();
  private int number;
  private int lists;

  private GeoJsonFile(JsonParser parser) {
    this.parser = parser;
  }

  /** Reads a file as outlines, or refuses it. */
  public static Outlines read(InputStream file) {
    try {
      byte[] bytes = file.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw Refusal.tooLarge(
            "A map's file is at most %s MB. Simplify it first.", MOST_BYTES >> 20);
      }
      try (JsonParser parser = JSON.createParser(bytes)) {
        GeoJsonFile reading = new GeoJsonFile(parser);
        reading.collection();
        return Simplifier.outlines(reading.features, reading.number - reading.features.size());
      }
    } catch (StreamConstraintsException tooMuch) {
      throw Json.pastLimits();
    } catch (JsonProcessingException broken) {
      JsonLocation at = requireNonNullElse(broken.getLocation(), JsonLocation.NA);
      throw Refusal.malformed(
          "This is not a GeoJSON file in UTF-8: it cannot be read at line %s, column %s.",
          at.getLineNr(), at.getColumnNr());
    } catch (IOException cutShort) {
      throw Refusal.malformed("The file did not arrive whole. Send it again.");
    }
  }

  private void collection() throws IOException {
    if (parser.nextToken() == JsonToken.START_OBJECT) {
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        if (parser.nextToken() == JsonToken.START_ARRAY
            && parser.currentName().equals("features")) {
          while (parser.nextToken() != JsonToken.END_ARRAY) {
            feature();
          }
        } else {
          parser.skipChildren();
        }
      }
    }
    if (features.isEmpty()) {
      throw Refusal.invalid(
          "The file has no areas. It must be a GeoJSON FeatureCollection of polygons, not TopoJSON, points or lines.");
    }
  }

  private void feature() throws IOException {
    if (++number > MOST_FEATURES) {
      throw Refusal.tooLarge("A map has at most %s features.", MOST_FEATURES);
    }
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw notAnArea();
    }
    Map<String, String> properties = new LinkedHashMap<>();
    List<Coordinate[]> rings = List.of();
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      boolean object = parser.nextToken() == JsonToken.START_OBJECT;
      if (object && name.equals("geometry")) {
        rings = rings(geometry());
      } else if (object && name.equals("properties")) {
        properties(properties);
      } else if (name.equals("id")) {
        scalar().ifPresent(id -> properties.putIfAbsent("id", id));
      } else {
        parser.skipChildren();
      }
    }
    if (!rings.isEmpty()) {
      features.add(new Feature(properties, rings));
    }
  }

  private void properties(Map<String, String> properties) throws IOException {
    while (parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      parser.nextToken();
      scalar().filter(value -> isName(name)).ifPresent(value -> properties.put(name, value));
      if (properties.size() > MOST_PROPERTIES) {
        throw Refusal.tooLarge("A feature has at most %s properties.", MOST_PROPERTIES);
      }
    }
  }

  /** Reads a value, and returns it if it could be a level. */
  private Optional<String> scalar() throws IOException {
    JsonToken token = parser.currentToken();
    parser.skipChildren();
    return token == JsonToken.VALUE_STRING || token.isNumeric()
        ? Optional.of(parser.getText().strip()).filter(GeoJsonFile::isName)
        : Optional.empty();
  }

  private static boolean isName(String text) {
    return !text.isBlank() && text.length() <= Text.LONGEST_LINE && Text.isPrintable(text, false);
  }

  /** Copies out a geometry. Each point is a list, so counting the lists bounds the points. */
  private String geometry() throws IOException {
    StringWriter text = new StringWriter();
    try (JsonGenerator copy = JSON.createGenerator(text)) {
      for (int depth = 0; ; parser.nextToken()) {
        JsonToken token = parser.currentToken();
        copy.copyCurrentEvent(parser);
        if (token.isStructStart() && ++lists > MOST_POINTS) {
          throw Refusal.tooLarge("A map has at most %s points. Simplify it first.", MOST_POINTS);
        }
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        if (depth == 0) {
          break;
        }
      }
    }
    return text.toString();
  }

  private List<Coordinate[]> rings(String json) {
    Geometry geometry;
    try {
      geometry = new GeoJsonReader(new GeometryFactory()).read(json);
    } catch (ParseException | ClassCastException | IllegalArgumentException broken) {
      throw notAnArea();
    }
    List<Coordinate[]> rings = new ArrayList<>();
    for (Object part : PolygonExtracter.getPolygons(geometry)) {
      // A hole then runs the other way round from its outer ring, which is how SVG tells them
      // apart.
      Polygon polygon = (Polygon) ((Polygon) part).norm();
      rings.add(polygon.getExteriorRing().getCoordinates());
      IntStream.range(0, polygon.getNumInteriorRing())
          .forEach(hole -> rings.add(polygon.getInteriorRingN(hole).getCoordinates()));
    }
    rings.removeIf(ring -> ring.length == 0);
    Envelope world = new Envelope(-181, 361, -91, 91);
    if (!rings.stream().flatMap(Stream::of).allMatch(world::contains)) {
      throw Refusal.invalid(
          "Feature %s is not in longitude and latitude. Save the file again in WGS 84 (EPSG:4326).",
          number);
    }
    return rings;
  }

  private Refusal notAnArea() {
    return Refusal.invalid(
        "Feature %s is not valid GeoJSON. Each ring of a polygon needs at least four points, and must end where it starts.",
        number);
  }
}

package org.riskset.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;

/** Reads JSON strictly: one value, no repeated field, no deep nesting. */
public final class Json {
  private static final int DEEPEST = 16;

  /** The limits of any JSON that is read. */
  public static final StreamReadConstraints LIMITS =
      StreamReadConstraints.builder().maxNestingDepth(DEEPEST).build();

  private static final ObjectMapper MAPPER =
      new ObjectMapper(
              JsonFactory.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .streamReadConstraints(LIMITS)
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  /**
   * Hashed JSON must not use it: a few doubles get fewer digits than {@link Double#toString} gives.
   */
  private static final ObjectWriter FAST_WRITER =
      MAPPER.writer().with(StreamWriteFeature.USE_FAST_DOUBLE_WRITER);

  private Json() {}

  public static JsonNode parse(String text) {
    return parse(text.getBytes(UTF_8));
  }

  public static JsonNode parse(byte[] bytes) {
    try {
      JsonNode node = MAPPER.readTree(bytes);
      if (node.isMissingNode()) {
        throw Refusal.malformed("JSON was expected, and nothing was sent.");
      }
      return node;
    } catch (StreamConstraintsException tooMuch) {
      throw pastLimits();
    } catch (JsonProcessingException broken) {
      JsonLocation at = requireNonNullElse(broken.getLocation(), JsonLocation.NA);
      throw Refusal.malformed(
          "The JSON is not valid at line %s, column %s: %s.",
          at.getLineNr(), at.getColumnNr(), broken.getOriginalMessage().split(" \\(|\n", -1)[0]);
    } catch (IOException undecodable) {
      throw Refusal.malformed("The JSON is not valid UTF-8.");
    }
  }

  /** The refusal of JSON that breaks {@link #LIMITS}. */
  public static Refusal pastLimits() {
    return Refusal.tooLarge(
        "The JSON is nested more than %s deep, or has an overlong value.", DEEPEST);
  }

  /** Returns the same text for equal JSON, whatever its spacing and the order of its fields. */
  public static String canonical(JsonNode node) {
    try {
      return MAPPER.writer().with(JsonNodeFeature.WRITE_PROPERTIES_SORTED).writeValueAsString(node);
    } catch (JsonProcessingException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** Writes an answer in UTF-8. Most of that time goes to its doubles, hence the faster writer. */
  public static byte[] bytes(JsonNode node) {
    try {
      return FAST_WRITER.writeValueAsBytes(node);
    } catch (JsonProcessingException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  /** A number without a decimal point if it is whole, or null if it is not finite. */
  public static JsonNode number(double value) {
    JsonNodeFactory nodes = MAPPER.getNodeFactory();
    if (!Double.isFinite(value)) {
      return nodes.nullNode();
    }
    return Numbers.isWhole(value) ? nodes.numberNode((long) value) : nodes.numberNode(value);
  }
}

package org.riskset.api.http;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.db.Digest;
import org.riskset.json.Json;
import org.riskset.log.append.Append;

/** Reads the query and the body of an HTTP request strictly. */
public final class Requests {
  /** A batch of 10,000 events with many covariates fits in this. */
  static final int LARGEST_JSON = 16 << 20;

  private static final String IDEMPOTENCY_KEY = "Idempotency-Key";

  private Requests() {}

  /**
   * Returns the query's parameters. Only {@code &} separates them, so a level may contain a
   * semicolon.
   */
  public static Map<String, List<String>> query(HttpServerRequest request) {
    return Arguments.parse(requireNonNullElse(request.query(), ""));
  }

  public static Arguments arguments(HttpServerRequest request, Parameter<?>... declared) {
    return new Arguments(List.of(declared), query(request));
  }

  /** Refuses the request if it has any query parameter. */
  public static void takesNone(HttpServerRequest request) {
    var unused = arguments(request);
  }

  public static JsonNode json(InputStream body) {
    return Json.parse(bytes(body));
  }

  /** Reads a body that may be left out, which is then an empty object. */
  public static JsonNode optionalJson(InputStream body) {
    byte[] bytes = bytes(body);
    return bytes.length == 0 ? Json.object() : Json.parse(bytes);
  }

  private static byte[] bytes(InputStream body) {
    try {
      byte[] bytes = body.readNBytes(LARGEST_JSON + 1);
      if (bytes.length > LARGEST_JSON) {
        throw Refusal.tooLarge(
            "A JSON body is at most %s MB. Send several, or import a file.", LARGEST_JSON >> 20);
      }
      return bytes;
    } catch (IOException cutShort) {
      throw Refusal.malformed("The request's body did not arrive whole. Send it again.");
    }
  }

  /** Identifies a write by its idempotency key and its content, if it has a key. */
  public static Append.@Nullable Retry retry(
      HttpServerRequest request, Caller caller, Supplier<String> content) {
    String key = request.getHeader(IDEMPOTENCY_KEY);
    if (key == null) {
      return null;
    }
    Text.checkLine(IDEMPOTENCY_KEY, key);
    return new Append.Retry(Digest.of(caller.id(), key), Digest.of(key, content.get()));
  }
}

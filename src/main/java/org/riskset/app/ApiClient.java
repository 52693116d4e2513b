package org.riskset.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.riskset.cohort.Refusal;

/** Calls a running Riskset as any other program would. What fails becomes a {@link Refusal}. */
final class ApiClient {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Duration LONGEST_CONNECT = Duration.ofSeconds(10);
  private static final Duration LONGEST_ANSWER = Duration.ofMinutes(10);

  private final HttpClient http =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(LONGEST_CONNECT)
          .build();
  private final URI server;
  private final String token;

  ApiClient(URI server, String token) {
    this.server = server;
    this.token = token;
  }

  URI uri(String path) {
    return server.resolve("/api/v1/" + path);
  }

  /** The answer to a GET, or nothing if there is no such thing. */
  Optional<JsonNode> find(String path) {
    HttpResponse<byte[]> response = send(request(path));
    return response.statusCode() == 404 ? Optional.empty() : Optional.of(accepted(response));
  }

  JsonNode post(String path, byte[] json) {
    return post(path, "application/json", List.of(json));
  }

  private JsonNode post(String path, String type, List<byte[]> body) {
    ByteArrayOutputStream whole = new ByteArrayOutputStream();
    body.forEach(whole::writeBytes);
    return accepted(
        send(
            request(path)
                .header("Content-Type", type)
                .POST(BodyPublishers.ofByteArray(whole.toByteArray()))));
  }

  JsonNode upload(String path, String fileName, byte[] file, byte[] mapping) {
    String boundary = UUID.randomUUID().toString();
    String head = "--%s\r\nContent-Disposition: form-data; %s\r\nContent-Type: %s\r\n\r\n";
    String fileField = "name=\"file\"; filename=\"" + URLEncoder.encode(fileName, UTF_8) + '"';
    return post(
        path,
        "multipart/form-data; boundary=" + boundary,
        List.of(
            head.formatted(boundary, fileField, "application/octet-stream").getBytes(UTF_8),
            file,
            ("\r\n" + head.formatted(boundary, "name=\"mapping\"", "application/json"))
                .getBytes(UTF_8),
            mapping,
            ("\r\n--" + boundary + "--\r\n").getBytes(UTF_8)));
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(uri(path))
        .timeout(LONGEST_ANSWER)
        .header("Authorization", "Bearer " + token);
  }

  private HttpResponse<byte[]> send(HttpRequest.Builder request) {
    try {
      return http.send(request.build(), BodyHandlers.ofByteArray());
    } catch (IOException failure) {
      throw Refusal.unavailable(
          "Riskset at %s did not answer. Check that it is running, and try again.", server);
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw Refusal.unavailable("The request to %s was interrupted. Try again.", server);
    }
  }

  private static JsonNode accepted(HttpResponse<byte[]> response) {
    JsonNode body = parse(response.body());
    if (response.statusCode() / 100 != 2) {
      throw Refusal.invalid(
          "%s %s was answered with status %d. %s",
          response.request().method(),
          response.uri(),
          response.statusCode(),
          body.path("detail").asText("See the server's log."));
    }
    return body;
  }

  /** The JSON, or a missing node if it is something else. */
  static JsonNode parse(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException notJson) {
      return MissingNode.getInstance();
    }
  }
}

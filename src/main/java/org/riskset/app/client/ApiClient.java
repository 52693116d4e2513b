package org.riskset.app.client;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.function.LongConsumer;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;
import org.riskset.intake.result.JobProgress;
import org.riskset.result.shape.RecordReader;
import org.riskset.result.shape.RecordShape;

/** Calls a running Riskset through its HTTP API. Every failure becomes a {@link Refusal}. */
public final class ApiClient {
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

  public ApiClient(URI server, String token) {
    this.server = server;
    this.token = token;
  }

  public URI uri(String path) {
    return server.resolve("/api/v1/" + path);
  }

  /** Sends a GET, and returns empty if the status is 404. */
  public Optional<JsonNode> find(String path) {
    HttpResponse<byte[]> response = send(request(path));
    return response.statusCode() == 404 ? Optional.empty() : Optional.of(accepted(response));
  }

  public void put(String path, byte[] json) {
    accepted(
        send(
            request(path)
                .header("Content-Type", "application/json")
                .PUT(BodyPublishers.ofByteArray(json))));
  }

  JsonNode get(String path) {
    return accepted(send(request(path)));
  }

  /** Reads a response as a record, and ignores the fields that the record does not have. */
  static <T extends Record> T read(JsonNode response, Class<T> type) {
    return type.cast(RecordReader.plain().read(RecordShape.type(type), response));
  }

  public JsonNode post(String path, byte[] json) {
    return accepted(
        send(
            request(path)
                .header("Content-Type", "application/json")
                .POST(BodyPublishers.ofByteArray(json))));
  }

  public JsonNode upload(String path, String fileName, byte[] file, byte[] mapping) {
    return accepted(send(multipart(path, fileName, BodyPublishers.ofByteArray(file), mapping)));
  }

  /** Streams the file to the server, and returns the id of the job to poll. */
  String uploadInBackground(String path, Path file, byte[] mapping) {
    try {
      if (Files.isRegularFile(file) && Files.isReadable(file)) {
        HttpRequest.Builder request =
            multipart(path, file.getFileName().toString(), BodyPublishers.ofFile(file), mapping)
                .header("Prefer", "respond-async");
        return read(accepted(send(request)), JobProgress.Started.class).job();
      }
    } catch (FileNotFoundException gone) { // Refused below, like any unreadable file.
    }
    throw Refusal.malformed("Cannot read %s. Check its name and permissions.", file);
  }

  private HttpRequest.Builder multipart(
      String path, String fileName, HttpRequest.BodyPublisher file, byte[] mapping) {
    String boundary = UUID.randomUUID().toString();
    String head = "--" + boundary + "\r\nContent-Disposition: form-data; name=";
    return request(path)
        .header("Content-Type", "multipart/form-data; boundary=" + boundary)
        .POST(
            BodyPublishers.concat(
                BodyPublishers.ofString(head + "\"mapping\"; filename=\"mapping.json\"\r\n\r\n"),
                BodyPublishers.ofByteArray(mapping),
                BodyPublishers.ofString(
                    "\r\n"
                        + head
                        + "\"file\"; filename=\""
                        + fileName.replaceAll("[\"\\\\\\p{Cc}]", "_")
                        + "\"\r\n\r\n"),
                file,
                BodyPublishers.ofString("\r\n--" + boundary + "--\r\n")));
  }

  /**
   * Saves a response in a private file, which appears only once it is complete. Returns the
   * response's log position.
   */
  String download(String path, Path file, LongConsumer progress) {
    HttpResponse<InputStream> response = send(request(path), BodyHandlers.ofInputStream());
    try (InputStream in = response.body()) {
      if (response.statusCode() != 200) {
        throw refusal(response, parse(in.readAllBytes()));
      }
      PrivateFiles.replace(
          file,
          out -> {
            byte[] buffer = new byte[1 << 20];
            long saved = 0;
            for (int size = in.readNBytes(buffer, 0, buffer.length);
                size > 0;
                size = in.readNBytes(buffer, 0, buffer.length)) {
              out.write(buffer, 0, size);
              saved += size;
              progress.accept(saved);
            }
          });
      return response.headers().firstValue("Riskset-Position").orElse("?");
    } catch (IOException failure) {
      throw Refusal.unavailable(
          "%s was not saved. Check the connection, and that its folder exists and has room.", file);
    }
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(uri(path))
        .timeout(LONGEST_ANSWER)
        .header("Authorization", "Bearer " + token);
  }

  private HttpResponse<byte[]> send(HttpRequest.Builder request) {
    return send(request, BodyHandlers.ofByteArray());
  }

  private <T> HttpResponse<T> send(
      HttpRequest.Builder request, HttpResponse.BodyHandler<T> handler) {
    try {
      return http.send(request.build(), handler);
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
      throw refusal(response, body);
    }
    return body;
  }

  private static Refusal refusal(HttpResponse<?> response, JsonNode body) {
    return Refusal.invalid(
        "%s %s was answered with status %d. %s",
        response.request().method(),
        response.uri(),
        response.statusCode(),
        body.path("detail").asText("See the server's log."));
  }

  /** Parses JSON, and returns a missing node if the bytes are not JSON. */
  public static JsonNode parse(byte[] json) {
    try {
      return JSON.readTree(json);
    } catch (IOException notJson) {
      return MissingNode.getInstance();
    }
  }
}

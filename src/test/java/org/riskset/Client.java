package org.riskset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.microprofile.config.ConfigProvider;
import org.riskset.app.TestDatabase;
import org.riskset.json.Json;

/** Calls the product over HTTP. In a body given as text, single quotes stand for double ones. */
public record Client(URI base, String token) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final AtomicInteger COHORTS = new AtomicInteger();

  public record Reply(HttpResponse<byte[]> response) {
    public int status() {
      return response.statusCode();
    }

    public String text() {
      return new String(response.body(), UTF_8);
    }

    public String header(String name) {
      return response.headers().firstValue(name).orElse(null);
    }

    @CanIgnoreReturnValue
    public JsonNode json(int status) {
      assertThat(status()).as(this::text).isEqualTo(status);
      return Json.parse(response.body());
    }

    public void refused(int status, String words) {
      assertThat(json(status).path("detail").asText()).contains(words);
      assertThat(header("Content-Type")).isEqualTo("application/problem+json");
    }
  }

  /** The administrator of the application that a {@code @QuarkusTest} runs. */
  public static Client admin() {
    return new Client(
        URI.create(ConfigProvider.getConfig().getValue("test.url", String.class))
            .resolve("/api/v1/"),
        TestDatabase.ADMIN_TOKEN);
  }

  public Client as(String otherToken) {
    return new Client(base, otherToken);
  }

  /** Defines a cohort under a new id, and gives a client whose paths are relative to it. */
  public Client create(String definition) {
    String id = "test-" + COHORTS.incrementAndGet();
    post(
            "/api/v1/cohorts",
            ((ObjectNode) Json.parse(definition.replace('\'', '"'))).put("id", id).toString())
        .json(201);
    return cohort(id);
  }

  /** The same cohort, through a new token with this role in it. */
  public Client grant(String role, String... sites) {
    String listed = Stream.of(sites).map(site -> "'" + site + "'").collect(Collectors.joining(","));
    return as(
        post(
                "/api/v1/tokens",
                "{'name': '%s token', 'role': '%s', 'cohorts': ['%s'], 'sites': [%s]}"
                    .formatted(role, role, id(), listed))
            .json(201)
            .get("token")
            .asText());
  }

  /** Adds a person with this role in the cohort, and gives their name. */
  public String addPerson(String role) {
    String name = role + "-" + COHORTS.incrementAndGet();
    post(
            "/api/v1/users",
            "{'name': '%s', 'password': '%s', 'role': '%s', 'cohorts': [%s]}"
                .formatted(
                    name, Surfer.PASSWORD, role, role.equals("admin") ? "" : "'" + id() + "'"))
        .json(201);
    return name;
  }

  public Client cohort(String id) {
    return new Client(base.resolve("/api/v1/cohorts/" + id + "/"), token);
  }

  public String id() {
    return base.getPath().split("/", -1)[4];
  }

  public HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(
            base.resolve(path.replace(">", "%3E").replace("<", "%3C").replace(" ", "%20")));
    return token == null ? request : request.header("Authorization", "Bearer " + token);
  }

  public Reply send(String method, String path, byte[] body, String... headers) {
    HttpRequest.Builder request =
        request(path).method(method, HttpRequest.BodyPublishers.ofByteArray(body));
    return new Reply(
        send(
            headers.length == 0 ? request : request.headers(headers),
            HttpResponse.BodyHandlers.ofByteArray()));
  }

  public static <T> HttpResponse<T> send(
      HttpRequest.Builder request, HttpResponse.BodyHandler<T> handler) {
    try {
      return HTTP.send(request.build(), handler);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    } catch (InterruptedException interrupted) {
      throw new IllegalStateException(interrupted);
    }
  }

  public Reply get(String path, String... headers) {
    return send("GET", path, new byte[0], headers);
  }

  public JsonNode read(String path) {
    return get(path).json(200);
  }

  public Reply post(String path, String body, String... headers) {
    return send("POST", path, body.replace('\'', '"').getBytes(UTF_8), headers);
  }

  public Reply put(String path, String body) {
    return send("PUT", path, body.replace('\'', '"').getBytes(UTF_8));
  }

  /** Appends events together, and gives the last one's position. */
  @CanIgnoreReturnValue
  public long append(String... events) {
    return post("events", "[" + String.join(",", events) + "]").json(201).path("position").asLong();
  }

  public long position() {
    return read("").path("position").asLong();
  }

  public Reply upload(String path, String file, String mapping, String... headers) {
    return upload(path, file.getBytes(UTF_8), mapping, headers);
  }

  public Reply uploadAs(String path, String name, String file, String mapping) {
    return uploadAs(path, name, file.getBytes(UTF_8), mapping);
  }

  public Reply upload(String path, byte[] file, String mapping, String... headers) {
    return uploadAs(path, "extract.csv", file, mapping, headers);
  }

  private Reply uploadAs(String path, String name, byte[] file, String mapping, String... headers) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    String part = "--boundary\r\nContent-Disposition: form-data; name=";
    if (mapping != null) {
      body.writeBytes(
          (part + "\"mapping\"\r\n\r\n" + mapping.replace('\'', '"') + "\r\n").getBytes(UTF_8));
    }
    body.writeBytes((part + "\"file\"; filename=\"" + name + "\"\r\n\r\n").getBytes(UTF_8));
    body.writeBytes(file);
    body.writeBytes("\r\n--boundary--\r\n".getBytes(UTF_8));
    Stream<String> all =
        Stream.concat(
            Stream.of("Content-Type", "multipart/form-data; boundary=boundary"),
            Stream.of(headers));
    return send("POST", path, body.toByteArray(), all.toArray(String[]::new));
  }

  /** Each row as patient, start-stop, status and the named covariates. */
  public List<String> rows(String query, String... covariates) {
    return read("rows?" + query)
        .path("rows")
        .valueStream()
        .map(
            row ->
                "%s %s-%s %s"
                        .formatted(
                            row.get("patient").asText(),
                            row.get("start"),
                            row.get("stop"),
                            row.get("status"))
                    + Stream.of(covariates)
                        .map(name -> " " + row.get("covariates").get(name).asText())
                        .collect(Collectors.joining()))
        .toList();
  }

  public void verify() {
    Matching.check(read("verification"), "{'ok': true, 'problem': null}");
  }

  public static String resource(String name) {
    try (InputStream in = Client.class.getResourceAsStream("/" + name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}

package org.riskset.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.net.ProtocolException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.riskset.base.Refusal;

/**
 * One HTTP request to another system, with limits on its total time and on the reply's size. It
 * follows no redirect.
 */
public final class WebCall {
  /** The limits of a call that someone is waiting for. */
  public static final Limits BRIEF =
      new Limits(Duration.ofSeconds(10), Duration.ofSeconds(10), 1 << 20);

  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /**
   * What one call may take.
   *
   * @param total the time for the whole call
   * @param silence the wait for the reply to begin, and for each further part of it
   * @param bytes the size of the reply's body
   */
  public record Limits(Duration total, Duration silence, long bytes) {}

  public record Reply(int status, HttpHeaders headers, String body) {
    /** How far the other system's clock is ahead of this one, if its reply has a date. */
    public Optional<Duration> clockAhead() {
      try {
        long age = headers.firstValueAsLong("Age").orElse(0);
        return date("Date").map(date -> Duration.between(Instant.now(), date.plusSeconds(age)));
      } catch (DateTimeException | ArithmeticException | NumberFormatException unreadable) {
        return Optional.empty();
      }
    }

    /** The wait that the reply asks for. A date is taken by the other system's own clock. */
    public Optional<Duration> retryAfter() {
      return headers
          .firstValue("Retry-After")
          .filter(value -> value.matches("\\d{1,12}"))
          .map(seconds -> Duration.ofSeconds(Long.parseLong(seconds)))
          .or(
              () ->
                  date("Retry-After")
                      .map(then -> Duration.between(date("Date").orElseGet(Instant::now), then)));
    }

    private Optional<Instant> date(String header) {
      try {
        return headers
            .firstValue(header)
            .map(date -> DateTimeFormatter.RFC_1123_DATE_TIME.parse(date, Instant::from));
      } catch (DateTimeException unreadable) {
        return Optional.empty();
      }
    }
  }

  private WebCall() {}

  /** Sends a GET. If no reply comes, it throws a refusal that says why. */
  public static Reply get(URI address) {
    return send(address, UnaryOperator.identity());
  }

  public static Reply send(URI address, UnaryOperator<HttpRequest.Builder> details) {
    return send(address, details, BRIEF);
  }

  public static Reply send(URI address, UnaryOperator<HttpRequest.Builder> details, Limits limits) {
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    return exchange(address, details, new ReplyBody(limits, body, body));
  }

  /**
   * Writes the body of a reply with status 200 to a file. Any other reply keeps its body.
   *
   * @throws UncheckedIOException if the file cannot be written
   */
  public static Reply save(
      URI address, UnaryOperator<HttpRequest.Builder> details, Limits limits, Path file) {
    try (OutputStream out = Files.newOutputStream(file)) {
      return exchange(address, details, new ReplyBody(limits, out, new ByteArrayOutputStream()));
    } catch (IOException unwritable) {
      throw new UncheckedIOException(unwritable);
    }
  }

  /** Makes a request a POST of a form. */
  public static HttpRequest.Builder postForm(
      HttpRequest.Builder request, Map<String, String> fields) {
    return request
        .header("Content-Type", "application/x-www-form-urlencoded")
        .POST(
            HttpRequest.BodyPublishers.ofString(
                fields.entrySet().stream()
                    .map(
                        field ->
                            URLEncoder.encode(field.getKey(), UTF_8)
                                + "="
                                + URLEncoder.encode(field.getValue(), UTF_8))
                    .collect(Collectors.joining("&"))));
  }

  private static Reply exchange(
      URI address, UnaryOperator<HttpRequest.Builder> details, ReplyBody body) {
    CompletableFuture<HttpResponse<Void>> pending = new CompletableFuture<>();
    try {
      pending = CLIENT.sendAsync(details.apply(HttpRequest.newBuilder(address)).build(), body);
      HttpResponse<Void> response = body.await(pending, place(address));
      return new Reply(response.statusCode(), response.headers(), body.text());
    } catch (ExecutionException | IllegalArgumentException failed) {
      throw explain(address, failed);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw explain(address, stopping);
    } finally {
      pending.cancel(true); // which closes the connection
    }
  }

  /** Names a server without the rest of the address, which may be signed or name a patient. */
  public static String place(URI address) {
    return address.getScheme()
        + "://"
        + String.valueOf(address.getRawAuthority()).replaceFirst(".*@", "");
  }

  private static Refusal explain(URI address, Throwable failure) {
    List<Throwable> causes =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(10).toList();
    if (causes.stream().anyMatch(SSLException.class::isInstance)) {
      return Refusal.unavailable(
          "TLS with %s failed (%s). If its certificate is the hospital's own, add that to Java's trust store.",
          place(address), ExternalSystem.said(failure));
    }
    if (causes.stream().anyMatch(UnresolvedAddressException.class::isInstance)) {
      return Refusal.unavailable("The host of %s cannot be found.", place(address));
    }
    // The messages of these two quote the headers or the bytes that they could not read.
    if (causes.stream()
            .anyMatch(
                cause ->
                    cause instanceof ProtocolException || cause instanceof IllegalArgumentException)
        && causes.stream().noneMatch(ConnectException.class::isInstance)) {
      return Refusal.unavailable(
          "The call to %s, or its reply, is not valid HTTP.", place(address));
    }
    return causes.stream().anyMatch(ConnectException.class::isInstance)
        ? Refusal.unavailable("%s takes no connection.", place(address))
        : Refusal.unavailable(
            "The call to %s failed (%s).", place(address), ExternalSystem.said(failure));
  }
}

package org.riskset.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.channels.UnresolvedAddressException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.riskset.base.Refusal;

/**
 * One HTTP request to another system, with limits on its total time and on the reply's size. It
 * follows no redirect.
 */
public final class WebCall {
  private static final Duration LONGEST = Duration.ofSeconds(10);
  private static final int LARGEST_BYTES = 1 << 20;
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  public record Reply(int status, HttpHeaders headers, String body) {
    /** How far the other system's clock is ahead of this one, if its reply has a date. */
    public Optional<Duration> clockAhead() {
      try {
        long age = headers.firstValueAsLong("Age").orElse(0);
        return headers
            .firstValue("Date")
            .map(
                date ->
                    Duration.between(
                        Instant.now(),
                        ZonedDateTime.parse(date, DateTimeFormatter.RFC_1123_DATE_TIME)
                            .plusSeconds(age)));
      } catch (DateTimeException | NumberFormatException unreadable) {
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
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    CompletableFuture<HttpResponse<Void>> pending = new CompletableFuture<>();
    CompletableFuture<HttpResponse<Void>> tooLarge = new CompletableFuture<>();
    try {
      pending =
          CLIENT.sendAsync(
              details.apply(HttpRequest.newBuilder(address)).build(),
              HttpResponse.BodyHandlers.ofByteArrayConsumer(
                  part -> {
                    if (body.size() > LARGEST_BYTES) {
                      tooLarge.completeExceptionally(new IOException("its reply is too large"));
                    } else {
                      part.ifPresent(body::writeBytes);
                    }
                  }));
      HttpResponse<Void> response =
          pending
              .applyToEither(tooLarge, first -> first)
              .get(LONGEST.toSeconds(), TimeUnit.SECONDS);
      return new Reply(response.statusCode(), response.headers(), body.toString(UTF_8));
    } catch (TimeoutException late) {
      throw Refusal.unavailable(
          "%s did not answer within %s seconds.", place(address), LONGEST.toSeconds());
    } catch (ExecutionException | IllegalArgumentException failed) {
      throw explain(address, failed);
    } catch (InterruptedException stopping) {
      Thread.currentThread().interrupt();
      throw explain(address, stopping);
    } finally {
      pending.cancel(true); // which closes the connection
    }
  }

  private static String place(URI address) {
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
    return causes.stream().anyMatch(ConnectException.class::isInstance)
        ? Refusal.unavailable("%s takes no connection.", place(address))
        : Refusal.unavailable(
            "The call to %s failed (%s).", place(address), ExternalSystem.said(failure));
  }
}

package org.riskset.outside;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.riskset.base.Refusal;

/** Receives the body of one reply, and gives up on it once it is past a limit of time or size. */
final class ReplyBody implements HttpResponse.BodyHandler<Void> {
  private final WebCall.Limits limits;
  private final OutputStream ofSuccess;
  private final ByteArrayOutputStream inMemory;
  private final long began = System.nanoTime();
  private final AtomicLong received = new AtomicLong();
  private final CompletableFuture<Function<String, RuntimeException>> abandoned =
      new CompletableFuture<>();
  private volatile long lastHeard = began;

  /**
   * @param ofSuccess takes the body if the status is 200
   * @param inMemory takes any other body
   */
  ReplyBody(WebCall.Limits limits, OutputStream ofSuccess, ByteArrayOutputStream inMemory) {
    this.limits = limits;
    this.ofSuccess = ofSuccess;
    this.inMemory = inMemory;
  }

  @Override
  public HttpResponse.BodySubscriber<Void> apply(HttpResponse.ResponseInfo reply) {
    lastHeard = System.nanoTime();
    boolean success = reply.statusCode() == 200;
    OutputStream out = success ? ofSuccess : inMemory;
    long most = success ? limits.bytes() : Math.min(limits.bytes(), WebCall.BRIEF.bytes());
    return HttpResponse.BodySubscribers.ofByteArrayConsumer(
        part -> part.ifPresent(bytes -> write(bytes, out, most)));
  }

  private void write(byte[] bytes, OutputStream out, long most) {
    if (received.addAndGet(bytes.length) > most) {
      abandoned.complete(
          place -> Refusal.tooLarge("The reply of %s is larger than %s MB.", place, most >> 20));
      return;
    }
    try {
      out.write(bytes);
      lastHeard = System.nanoTime();
    } catch (IOException unwritable) {
      abandoned.complete(place -> new UncheckedIOException(unwritable));
    }
  }

  /** Waits until the body is whole. */
  HttpResponse<Void> await(CompletableFuture<HttpResponse<Void>> pending, String place)
      throws ExecutionException, InterruptedException {
    CompletableFuture<Object> ended = CompletableFuture.anyOf(pending, abandoned);
    while (!ended.isDone()) {
      long now = System.nanoTime();
      Duration ofTotal = limits.total().minusNanos(now - began);
      Duration ofSilence = limits.silence().minusNanos(now - lastHeard);
      boolean totalFirst = ofTotal.compareTo(ofSilence) < 0;
      Duration left = totalFirst ? ofTotal : ofSilence;
      if (left.isNegative()) {
        throw Refusal.unavailable(
            "%s did not answer within %s seconds.",
            place, (totalFirst ? limits.total() : limits.silence()).plusMillis(500).toSeconds());
      }
      try {
        ended.get(left.toMillis() + 1, TimeUnit.MILLISECONDS);
      } catch (TimeoutException notYet) {
        // More may have arrived meanwhile, which moves the limit on silence.
      }
    }
    if (abandoned.isDone()) {
      throw abandoned.get().apply(place);
    }
    return pending.get();
  }

  String text() {
    return inMemory.toString(UTF_8);
  }
}

package org.riskset.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/**
 * A web server on loopback that records its requests, and misbehaves on those that a test picks.
 */
public class StandIn implements AutoCloseable {
  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** A request, with the fields of its form. */
  public record Request(String method, URI address, Headers headers, Map<String, String> form) {
    public String path() {
      return address.getPath();
    }

    public String header(String name) {
      return requireNonNullElse(headers.getFirst(name), "");
    }

    @Override
    public String toString() {
      return method + " " + address;
    }
  }

  /** How a reply's body is sent. */
  public enum Ending {
    WHOLE,
    /** Half of it, and then the connection is closed. */
    CUT,
    /** Half of it, and then nothing until the server is closed. */
    STALLED
  }

  public record Reply(int status, Map<String, String> headers, ByteBuffer body, Ending ending) {
    public static Reply of(int status, String body) {
      return new Reply(status, Map.of(), ByteBuffer.wrap(body.getBytes(UTF_8)), Ending.WHOLE);
    }

    public static Reply redirect(String location) {
      return of(307, "").with("Location", location);
    }

    public Reply with(String header, String value) {
      Map<String, String> more = new HashMap<>(headers);
      more.put(header, value);
      return new Reply(status, more, body, ending);
    }

    public Reply ending(Ending other) {
      return new Reply(status, headers, body, other);
    }

    public Reply withBody(byte[] other) {
      return new Reply(status, headers, ByteBuffer.wrap(other), ending);
    }

    public byte[] bytes() {
      byte[] bytes = new byte[body.remaining()];
      body.duplicate().get(bytes);
      return bytes;
    }

    public String text() {
      return new String(bytes(), UTF_8);
    }

    public Reply edited(UnaryOperator<String> edit) {
      return withBody(edit.apply(text()).getBytes(UTF_8));
    }
  }

  private record Fault(Predicate<Request> when, AtomicInteger times, UnaryOperator<Reply> change) {}

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final CountDownLatch closed = new CountDownLatch(1);
  private final List<Request> requests = new CopyOnWriteArrayList<>();
  private final List<Fault> faults = new CopyOnWriteArrayList<>();

  public StandIn() {
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    server.setExecutor(threads);
    server.createContext("/", this::handle);
    server.start();
  }

  public final String origin() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  public List<Request> requests() {
    return requests;
  }

  /** Changes the replies to the next few requests that match. Earlier faults are used up first. */
  public void misbehave(Predicate<Request> when, int times, UnaryOperator<Reply> change) {
    faults.add(new Fault(when, new AtomicInteger(times), change));
  }

  public void always(Predicate<Request> when, UnaryOperator<Reply> change) {
    misbehave(when, Integer.MAX_VALUE, change);
  }

  public void behave() {
    faults.clear();
  }

  /** The reply of a server that works. */
  protected Reply answer(Request request) {
    return Reply.of(404, "");
  }

  private void handle(HttpExchange exchange) throws IOException {
    Map<String, String> form = new LinkedHashMap<>();
    for (String field :
        new String(exchange.getRequestBody().readAllBytes(), UTF_8).split("&", -1)) {
      String[] parts = field.split("=", 2);
      if (parts.length == 2) {
        form.put(URLDecoder.decode(parts[0], UTF_8), URLDecoder.decode(parts[1], UTF_8));
      }
    }
    Request request =
        new Request(
            exchange.getRequestMethod(),
            exchange.getRequestURI(),
            exchange.getRequestHeaders(),
            form);
    requests.add(request);
    Reply proper = answer(request);
    send(
        exchange,
        faults.stream()
            .filter(fault -> fault.when().test(request) && fault.times().getAndDecrement() > 0)
            .findFirst()
            .map(fault -> fault.change().apply(proper))
            .orElse(proper));
  }

  private void send(HttpExchange exchange, Reply reply) throws IOException {
    byte[] body = reply.bytes();
    reply.headers().forEach(exchange.getResponseHeaders()::add);
    exchange.sendResponseHeaders(reply.status(), body.length == 0 ? -1 : body.length);
    if (reply.ending() == Ending.WHOLE) {
      exchange.getResponseBody().write(body);
      exchange.close();
      return;
    }
    exchange.getResponseBody().write(body, 0, body.length / 2);
    exchange.getResponseBody().flush();
    if (reply.ending() == Ending.STALLED) {
      try {
        closed.await();
      } catch (InterruptedException stopping) {
        Thread.currentThread().interrupt();
      }
    }
    throw new IOException("The server closes the connection when its handler fails.");
  }

  @Override
  public void close() {
    closed.countDown();
    server.stop(0);
    threads.shutdownNow();
  }
}

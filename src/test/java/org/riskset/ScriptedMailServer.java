package org.riskset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;

/** A mail server on loopback that misbehaves as a test tells it to. */
public final class ScriptedMailServer implements AutoCloseable {
  /** The commands received, and each message's lines. */
  public final List<String> heard = new CopyOnWriteArrayList<>();

  public final AtomicInteger opened = new AtomicInteger();
  public final AtomicInteger closed = new AtomicInteger();

  /**
   * By the start of a line: "" is the greeting, and "." the end of a message. A blank reply is
   * silence.
   */
  public final Map<String, String> replies = new ConcurrentHashMap<>();

  public volatile Duration beforeAccepting = Duration.ZERO;
  private final ServerSocket listener;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  public ScriptedMailServer(int port) throws IOException {
    listener = new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
    background(
        () -> {
          while (true) {
            Socket socket = listener.accept();
            sockets.add(socket);
            opened.incrementAndGet();
            background(() -> converse(socket));
          }
        });
  }

  private static void background(Callable<?> work) {
    Thread thread = new Thread(new FutureTask<>(work));
    thread.setDaemon(true);
    thread.start();
  }

  public int port() {
    return listener.getLocalPort();
  }

  public List<String> heard(String start) {
    return heard.stream().filter(line -> line.startsWith(start)).toList();
  }

  private Void converse(Socket socket) throws Exception {
    try (socket) {
      BufferedReader in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      say(socket, replies.getOrDefault("", "220 test"));
      boolean inMessage = false;
      for (String line; (line = in.readLine()) != null; ) {
        heard.add(line);
        if (line.equals(".")) {
          Thread.sleep(beforeAccepting.toMillis());
          inMessage = false;
        }
        if (!inMessage) {
          say(socket, replyTo(line));
          inMessage = line.equals("DATA");
        }
      }
      return null;
    } finally {
      closed.incrementAndGet();
    }
  }

  private String replyTo(String line) {
    return replies.entrySet().stream()
        .filter(reply -> !reply.getKey().isEmpty() && line.startsWith(reply.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(
            switch (line.split(" ", -1)[0]) {
              case "EHLO" -> "250-test\r\n250 AUTH PLAIN XOAUTH2";
              case "AUTH" -> "235 welcome";
              case "DATA" -> "354 go on";
              default -> "250 ok";
            });
  }

  private static void say(Socket socket, String reply) throws IOException {
    if (!reply.isEmpty()) {
      socket.getOutputStream().write((reply + "\r\n").getBytes(UTF_8));
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}

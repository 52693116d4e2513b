package org.riskset.app;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** A stretch of network between a node and its database, on loopback, which a test can break. */
final class Relay implements AutoCloseable {
  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
  private volatile int target;
  private volatile boolean silentForGood;

  Relay(int target) throws IOException {
    this.target = target;
    background(this::accept);
  }

  int port() {
    return listener.getLocalPort();
  }

  /** New connections go there; with 0, nowhere. */
  void leadTo(int port) {
    target = port;
  }

  /** Closes every connection, whatever it is carrying. */
  void cut() {
    sockets.forEach(this::end);
  }

  /** Every connection stays open and carries nothing more, as when the other end loses power. */
  void silence() {
    silenced.addAll(sockets);
  }

  /** New connections are accepted and carry nothing either. */
  void silenceForGood() {
    silentForGood = true;
  }

  private static void background(Runnable task) {
    Thread thread = new Thread(task);
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() {
    while (!listener.isClosed()) {
      Socket near = null;
      try {
        near = listener.accept();
        join(near, new Socket(InetAddress.getLoopbackAddress(), target));
      } catch (IOException refused) {
        end(near);
      }
    }
  }

  private void join(Socket near, Socket far) {
    sockets.addAll(List.of(near, far));
    background(() -> carry(near, far));
    background(() -> carry(far, near));
  }

  private void carry(Socket from, Socket to) {
    byte[] bytes = new byte[1 << 16];
    try {
      to.setTcpNoDelay(true);
      for (int n; (n = from.getInputStream().read(bytes)) > 0; ) {
        if (!silentForGood && !silenced.contains(from)) {
          to.getOutputStream().write(bytes, 0, n);
        }
      }
    } catch (IOException broken) {
      // Either end may close at any time.
    } finally {
      end(from);
      end(to);
    }
  }

  private void end(Socket socket) {
    try (socket) {
      if (socket != null) {
        sockets.remove(socket);
      }
    } catch (IOException closed) {
      // It is gone either way.
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    cut();
  }
}

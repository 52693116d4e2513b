package org.riskset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.InetAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.subethamail.smtp.RejectException;
import org.subethamail.smtp.server.SMTPServer;

/** A mail server on loopback, which keeps what it is sent or else refuses it. */
public final class Postbox implements AutoCloseable {
  public final List<String> letters = new CopyOnWriteArrayList<>();
  public volatile boolean refusing;
  private final SMTPServer server;

  public Postbox(int port) {
    server =
        SMTPServer.port(port)
            .bindAddress(InetAddress.getLoopbackAddress())
            .hostName("localhost")
            .messageHandler(
                (context, from, to, data) -> {
                  if (refusing) {
                    throw new RejectException(451, "Try again later");
                  }
                  letters.add(new String(data, UTF_8).replace("=\r\n", ""));
                })
            .build();
    server.start();
  }

  @Override
  public void close() {
    server.stop();
  }
}

package org.riskset.app.host;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.Map;
import org.riskset.base.Refusal;

/** Where the service listens. */
public record Address(InetAddress host, int port) {
  public static Address of(String host, int port) {
    try {
      return new Address(InetAddress.getByName(host), port);
    } catch (UnknownHostException unknown) {
      throw Refusal.invalid(
          "Cannot find the host %s. Give --host a name or an address of this machine.",
          quote(host));
    }
  }

  /**
   * Checks that the address can be bound, so that a mistake is reported in one line and before any
   * slow step.
   */
  public static Address available(String host, int port) {
    Address address = of(host, port);
    try (ServerSocket probe = new ServerSocket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(address.host, port));
      return address;
    } catch (IOException failure) {
      throw Refusal.unavailable(
          "Cannot listen on port %d of %s (%s). Stop the program that has it, or choose another with --port or --host.",
          port, host, String.valueOf(failure.getMessage()));
    }
  }

  /** Returns the URL at which a program on this machine reaches the service. */
  public URI url() {
    InetAddress reachable = host.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : host;
    String name = reachable.getHostAddress();
    return URI.create(
        "http://" + (reachable instanceof Inet6Address ? "[" + name + "]" : name) + ":" + port);
  }

  public Map<String, String> properties() {
    return Map.of(
        "quarkus.http.host", host.getHostAddress(), "quarkus.http.port", Integer.toString(port));
  }
}

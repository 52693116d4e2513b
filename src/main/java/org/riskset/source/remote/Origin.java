package org.riskset.source.remote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.SettingGroup;

/** The scheme, host and port of an address, which together decide who receives a request. */
public record Origin(String scheme, String host, int port) {
  /** Decided by the name alone, since a look-up could give another answer when the call is made. */
  private static final Pattern LOOPBACK =
      Pattern.compile("localhost|127(\\.\\d{1,3}){3}|\\[::1\\]");

  /** Empty unless the address is http or https, with a host and without a user's name. */
  public static Optional<Origin> of(URI address) {
    String scheme = String.valueOf(address.getScheme()).toLowerCase(Locale.ROOT);
    if (!scheme.matches("https?")
        || address.getHost() == null
        || address.getRawUserInfo() != null
        || address.getPort() > 65_535) {
      return Optional.empty();
    }
    int usual = scheme.equals("https") ? 443 : 80;
    return Optional.of(
        new Origin(
            scheme,
            address.getHost().toLowerCase(Locale.ROOT),
            address.getPort() < 0 ? usual : address.getPort()));
  }

  /** Reads a setting that holds the address of a source. */
  public static Optional<URI> address(SettingGroup declaration, String name) {
    Optional<URI> address = declaration.address(name);
    address.ifPresent(given -> declared(declaration, name, given));
    return address;
  }

  /** Reads a setting that lists hosts. A host without a scheme is reached by https. */
  public static Set<Origin> list(SettingGroup declaration, String name) {
    Refusal wrong =
        declaration.wrong(
            name, Message.of("Give hosts with no path, such as files.example.org:8443."));
    Set<Origin> origins = new HashSet<>();
    for (String host : declaration.list(name)) {
      try {
        URI address = new URI(host.contains("://") ? host : "https://" + host);
        if (!String.valueOf(address.getRawPath()).matches("/?") || address.getHost() == null) {
          throw wrong;
        }
        origins.add(declared(declaration, name, address));
      } catch (URISyntaxException unreadable) {
        throw wrong;
      }
    }
    return origins;
  }

  @CanIgnoreReturnValue
  private static Origin declared(SettingGroup declaration, String name, URI address) {
    boolean allowsHttp = declaration.flag("allow-http");
    Origin origin =
        of(address)
            .filter(valid -> address.getRawFragment() == null)
            .orElseThrow(
                () ->
                    declaration.wrong(
                        name,
                        Message.of(
                            "Give an address with a valid host name, and with no user, password or #.")));
    if (origin.scheme.equals("http") && !LOOPBACK.matcher(origin.host).matches() && !allowsHttp) {
      throw declaration.wrong(
          name,
          Message.of(
              "Plain http would expose patient data and secrets. Use https, or set %s to true.",
              declaration.variable("allow-http")));
    }
    return origin;
  }

  @Override
  public String toString() {
    return scheme + "://" + host + ":" + port;
  }
}

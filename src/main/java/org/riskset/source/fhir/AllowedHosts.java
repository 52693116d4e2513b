package org.riskset.source.fhir;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Set;
import org.riskset.base.Refusal;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.Origin;

/**
 * The only origins that an export contacts, whatever the server's replies point to.
 *
 * @param trusted those that may receive the access token, besides the server's own
 * @param ofFiles those from which files are fetched without it
 */
record AllowedHosts(Origin own, Set<Origin> trusted, Set<Origin> ofFiles) {
  static AllowedHosts read(SettingGroup declaration, URI base) {
    return new AllowedHosts(
        Origin.of(base).orElseThrow(),
        Origin.list(declaration, "trusted-hosts"),
        Origin.list(declaration, "file-hosts"));
  }

  /** Resolves an address that the server gave in its reply to another. */
  static URI resolve(URI asked, String given) {
    try {
      URI reference = new URI(given.strip().replace("|", "%7C").replace(" ", "%20"));
      // Java resolves a bare query by RFC 2396, which drops the last segment of the path.
      URI address =
          given.startsWith("?")
              ? new URI(asked.toString().replaceFirst("[?#].*", "") + reference)
              : asked.resolve(reference);
      if (!given.isBlank() && Origin.of(address).isPresent()) {
        return address;
      }
    } catch (URISyntaxException unreadable) {
      // Its message quotes the address, which may be signed.
    }
    throw Refusal.invalid("The server gave an address that is not a valid web address.");
  }

  boolean isTrusted(URI address) {
    Origin origin = Origin.of(address).orElseThrow();
    return origin.equals(own) || trusted.contains(origin);
  }

  void requireTrusted(URI address) {
    if (!isTrusted(address)) {
      throw Refusal.invalid(
          "The server points to %s, which was not contacted. If that host may have the access token, add it to the source's TRUSTED_HOSTS.",
          WebCall.place(address));
    }
  }

  void requireFileHost(URI address) {
    if (!isTrusted(address) && !ofFiles.contains(Origin.of(address).orElseThrow())) {
      throw Refusal.invalid(
          "A file of the export is on %s, which was not contacted. If that is expected, add it to the source's FILE_HOSTS.",
          WebCall.place(address));
    }
  }
}

package org.riskset.access.oidc;

import java.net.URI;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.access.Role;
import org.riskset.base.Words;
import org.riskset.outside.Settings;

/**
 * The identity provider's settings.
 *
 * @param roleValues the values of the roles claim that give each role
 */
public record ProviderSettings(
    URI issuer,
    String clientId,
    Optional<String> clientSecret,
    List<String> scopes,
    String rolesClaim,
    Map<Role, List<String>> roleValues,
    List<String> nameClaims) {
  private static final String PREFIX = "riskset.oidc.";

  /** Reads the settings. Returns empty if no issuer is set. */
  public static Optional<ProviderSettings> read(Settings settings) {
    String rolePrefix = settings.text(PREFIX + "role-prefix", "riskset-");
    Map<Role, List<String>> values = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      List<String> given = settings.list(PREFIX + "role-" + Words.of(role));
      values.put(role, given.isEmpty() ? List.of(rolePrefix + Words.of(role)) : given);
    }
    List<String> scopes =
        Stream.concat(
                Stream.of("openid"),
                Stream.of(settings.text(PREFIX + "scopes", "profile").split("[ ,]+", -1)))
            .filter(scope -> !scope.isEmpty())
            .distinct()
            .toList();
    List<String> names =
        Stream.concat(
                settings.text(PREFIX + "name-claim").stream(),
                Stream.of("preferred_username", "upn", "email", "name", "sub"))
            .toList();
    return settings
        .address(PREFIX + "issuer")
        .map(
            issuer ->
                new ProviderSettings(
                    issuer,
                    settings.text(PREFIX + "client-id", "riskset"),
                    settings.secret(PREFIX + "client-secret"),
                    scopes,
                    settings.text(PREFIX + "roles-claim", "roles"),
                    values,
                    names));
  }

  @Override
  public String toString() {
    return "Provider " + issuer;
  }
}

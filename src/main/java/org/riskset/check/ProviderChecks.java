package org.riskset.check;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.riskset.access.oidc.OidcClient;
import org.riskset.access.oidc.ProviderEndpoints;
import org.riskset.access.oidc.ProviderSettings;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.check.CheckResult.Verdict;
import org.riskset.outside.Settings;

/**
 * Whether people could sign in through the identity provider. It calls only the issuer's own host.
 */
final class ProviderChecks {
  private ProviderChecks() {}

  static List<CheckResult> of(Settings settings) {
    List<CheckResult> results = new ArrayList<>();
    CheckResult issuer =
        CheckResult.of(
            Message.of("Identity provider"),
            () ->
                ProviderSettings.read(settings)
                    .map(given -> discover(given, settings, results))
                    .orElseGet(() -> Verdict.fine("None is set up.")));
    results.add(0, issuer);
    return results;
  }

  private static Verdict discover(
      ProviderSettings given, Settings settings, List<CheckResult> more) {
    ProviderEndpoints provider = ProviderEndpoints.discover(given);
    more.add(CheckResult.of(Message.of("Identity provider's clock"), () -> clock(provider)));
    more.add(
        CheckResult.of(
            Message.of("Identity provider's methods"), () -> methods(provider, given, settings)));
    return Verdict.fine("%s answers as the issuer.", given.issuer().toString());
  }

  private static Verdict clock(ProviderEndpoints provider) {
    if (provider.clockAhead().isEmpty()) {
      return Verdict.note("The provider does not tell its time, so the clocks were not compared.");
    }
    Duration apart = provider.clockAhead().get().abs();
    if (apart.compareTo(OidcClient.CLOCK_TOLERANCE) > 0) {
      throw Refusal.invalid(
          "Its clock and this server's are %s seconds apart. Set both by NTP.", apart.toSeconds());
    }
    return Verdict.fine("The clocks are within %s seconds.", apart.toSeconds() + 1);
  }

  private static Verdict methods(
      ProviderEndpoints provider, ProviderSettings given, Settings settings) {
    OIDCProviderMetadata metadata = provider.metadata();
    if (metadata.getIDTokenJWSAlgs() != null
        && !metadata.getIDTokenJWSAlgs().contains(JWSAlgorithm.RS256)) {
      throw Refusal.invalid("The provider does not sign ID tokens with RS256. Turn that on there.");
    }
    String method = provider.secretMethod().getValue();
    if (!Objects.equals(
        metadata.getTokenEndpointURI().getRawAuthority(), given.issuer().getRawAuthority())) {
      return Verdict.note(
          "The secret is sent by %s. It was not tried, since the token endpoint is on another host than the issuer.",
          method);
    }
    // A provider authenticates the client before it checks the code, so a made-up code shows
    // whether the secret is right.
    var unused =
        provider.redeem(
            new AuthorizationCodeGrant(
                new AuthorizationCode("riskset-check"),
                settings
                    .publicUrl()
                    .orElse(URI.create("http://localhost"))
                    .resolve(OidcClient.CALLBACK),
                new CodeVerifier()));
    return metadata.getEndSessionEndpointURI() == null
        ? Verdict.note(
            "The provider does not refuse the client (%s). It has no sign-out, so Riskset asks it to demand credentials at the next sign-in.",
            method)
        : Verdict.fine(
            "The provider does not refuse the client (%s), and signing out ends its session.",
            method);
  }
}

package org.riskset.access.oidc;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jwt.JWT;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.Prompt;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.validators.BadJWTExceptions;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.json.Json;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.Settings;

/**
 * Sign-in through an OpenID Connect provider, by the code flow with PKCE. The state, the nonce and
 * the verifier all derive from one secret in the browser's cookie, so any node can finish what
 * another began.
 */
@Singleton
public final class OidcClient {
  /**
   * The path to which the provider returns after sign-in. Sign-out returns here too, so only one
   * address needs registering.
   */
  public static final String CALLBACK = "/login/provider/callback";

  /** The largest allowed difference between the provider's clock and this server's. */
  public static final Duration CLOCK_TOLERANCE =
      Duration.ofSeconds(IDTokenValidator.DEFAULT_MAX_CLOCK_SKEW);

  /** The parameters with which the provider redirected the browser back. A missing one is blank. */
  public record Reply(String state, String code, String error, String description) {}

  /** A person whom the provider has authenticated. */
  record Person(String subject, Claims claims, String idToken) {}

  private final Optional<ProviderSettings> settings;

  OidcClient(Settings settings) {
    this.settings = ProviderSettings.read(settings);
  }

  public boolean exists() {
    return settings.isPresent();
  }

  private ProviderSettings settings() {
    return settings.orElseThrow(() -> Refusal.notFound("No identity provider is configured."));
  }

  private static String derived(String secret, String purpose) {
    return Digest.of(secret, purpose).toString();
  }

  /**
   * Returns the provider's sign-in URL, to which the browser is redirected.
   *
   * @param afresh whether the provider must ask for credentials even if it has a session
   */
  URI begin(String secret, URI callback, boolean afresh) {
    return new AuthenticationRequest.Builder(
            ResponseType.CODE,
            Scope.parse(settings().scopes()),
            new ClientID(settings().clientId()),
            callback)
        .endpointURI(
            ProviderEndpoints.discover(settings()).metadata().getAuthorizationEndpointURI())
        .state(new State(derived(secret, "state")))
        .nonce(new Nonce(derived(secret, "nonce")))
        .codeChallenge(new CodeVerifier(derived(secret, "verifier")), CodeChallengeMethod.S256)
        .prompt(afresh ? new Prompt(Prompt.Type.LOGIN) : null)
        .build()
        .toURI();
  }

  Person finish(String secret, URI callback, Reply reply) {
    checkReply(secret, reply);
    ProviderEndpoints provider = ProviderEndpoints.discover(settings());
    JWT token =
        provider
            .redeem(
                new AuthorizationCodeGrant(
                    new AuthorizationCode(reply.code()),
                    callback,
                    new CodeVerifier(derived(secret, "verifier"))))
            .orElseThrow(() -> notProved(Message.of("The code had expired or been used.")));
    IDTokenValidator validator =
        new IDTokenValidator(
            provider.metadata().getIssuer(),
            new ClientID(settings().clientId()),
            JWSAlgorithm.RS256,
            provider.keys());
    try {
      IDTokenClaimsSet claims = validator.validate(token, new Nonce(derived(secret, "nonce")));
      return new Person(
          claims.getIssuer() + " " + claims.getSubject().getValue(),
          new Claims(Json.parse(claims.toJSONString()), settings()),
          token.serialize());
    } catch (BadJOSEException | JOSEException invalid) {
      throw ProviderFailure.ofToken(
          invalid.equals(BadJWTExceptions.EXPIRED_EXCEPTION)
                  || invalid.equals(BadJWTExceptions.IAT_CLAIM_AHEAD_EXCEPTION)
              ? Message.of(
                  "The ID token is out of date or from the future, so the provider's clock and this server's differ by over a minute. Set both by NTP.")
              : Message.of(
                  "The ID token is not valid (%s). It must be signed with RS256, for RISKSET_OIDC_CLIENT_ID.",
                  ExternalSystem.said(invalid.getMessage())));
    }
  }

  private static void checkReply(String secret, Reply reply) {
    if (secret.isEmpty() || !derived(secret, "state").equals(reply.state())) {
      throw notProved(
          Message.of(
              "The sign-in took over ten minutes, or began in another browser or at another address than RISKSET_PUBLIC_URL."));
    }
    String said =
        ExternalSystem.said(
            reply.error() + (reply.description().isEmpty() ? "" : ": " + reply.description()));
    if (reply.error().matches("access_denied|\\w+_required")) {
      throw ProviderFailure.ofPerson(
          Message.of(
              "The identity provider did not let you in, or you cancelled. If you should have access, ask an administrator."),
          Message.of("The provider said %s.", said));
    }
    if (!reply.error().isEmpty() || reply.code().isBlank()) {
      throw ProviderEndpoints.refusedRequest(said);
    }
  }

  private static ProviderFailure notProved(Message reason) {
    return ProviderFailure.ofPerson(
        Message.of("The identity provider did not confirm who you are. Sign in again."), reason);
  }

  /** Returns the URL at which the browser ends the provider's session, if the provider has one. */
  Optional<URI> signOut(String idToken, URI back) {
    String query =
        URLUtils.serializeParameters(
            Map.of(
                "id_token_hint",
                List.of(idToken),
                "client_id",
                List.of(settings().clientId()),
                "post_logout_redirect_uri",
                List.of(back.toString())));
    return Optional.ofNullable(
            ProviderEndpoints.discover(settings()).metadata().getEndSessionEndpointURI())
        .filter(end -> String.valueOf(end.getScheme()).matches("https?"))
        .map(end -> URI.create(end + (end.getRawQuery() == null ? "?" : "&") + query));
  }
}

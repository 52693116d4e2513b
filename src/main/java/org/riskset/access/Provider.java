package org.riskset.access;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.proc.BadJOSEException;
import com.nimbusds.jose.util.DefaultResourceRetriever;
import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationCodeGrant;
import com.nimbusds.oauth2.sdk.GeneralException;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.nimbusds.openid.connect.sdk.AuthenticationRequest;
import com.nimbusds.openid.connect.sdk.Nonce;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.claims.IDTokenClaimsSet;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import com.nimbusds.openid.connect.sdk.validators.IDTokenValidator;
import io.smallrye.config.ConfigMapping;
import io.smallrye.config.WithDefault;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;
import org.riskset.log.Digest;
import org.riskset.log.Json;

/**
 * Sign-in through an OpenID Connect provider, by the code flow with PKCE. The state, the nonce and
 * the verifier all derive from one secret in the browser's cookie, so any node can finish what
 * another began.
 */
@Singleton
public final class Provider {
  private static final int TIMEOUT_MILLISECONDS = 10_000;

  /** Without an issuer there is no provider. */
  @ConfigMapping(prefix = "riskset.oidc")
  public interface Settings {
    Optional<String> issuer();

    @WithDefault("riskset")
    String clientId();

    Optional<String> clientSecret();

    /** Dots lead into nested claims. */
    @WithDefault("roles")
    String rolesClaim();

    @WithDefault("riskset-")
    String rolePrefix();
  }

  /** Someone for whom the provider vouches. */
  public record Person(String subject, String name, Role role) {}

  private final Settings settings;

  Provider(Settings settings) {
    this.settings = settings;
  }

  public boolean exists() {
    return settings.issuer().isPresent();
  }

  private static String derived(String secret, String purpose) {
    return Digest.of(secret, purpose).toString();
  }

  /** Where to send the browser. */
  public URI begin(String secret, URI callback) {
    return new AuthenticationRequest.Builder(
            ResponseType.CODE,
            new Scope("openid", "profile"),
            new ClientID(settings.clientId()),
            callback)
        .endpointURI(metadata().getAuthorizationEndpointURI())
        .state(new State(derived(secret, "state")))
        .nonce(new Nonce(derived(secret, "nonce")))
        .codeChallenge(new CodeVerifier(derived(secret, "verifier")), CodeChallengeMethod.S256)
        .build()
        .toURI();
  }

  public Person finish(String secret, URI callback, String state, String code) {
    if (secret.isEmpty() || code.isBlank() || !derived(secret, "state").equals(state)) {
      throw notProved();
    }
    OIDCProviderMetadata provider = metadata();
    ClientID client = new ClientID(settings.clientId());
    AuthorizationCodeGrant grant =
        new AuthorizationCodeGrant(
            new AuthorizationCode(code), callback, new CodeVerifier(derived(secret, "verifier")));
    HTTPRequest request =
        settings
            .clientSecret()
            .map(
                known ->
                    new TokenRequest.Builder(
                        provider.getTokenEndpointURI(),
                        new ClientSecretBasic(client, new Secret(known)),
                        grant))
            .orElseGet(
                () -> new TokenRequest.Builder(provider.getTokenEndpointURI(), client, grant))
            .build()
            .toHTTPRequest();
    request.setConnectTimeout(TIMEOUT_MILLISECONDS);
    request.setReadTimeout(TIMEOUT_MILLISECONDS);
    try {
      if (!(OIDCTokenResponseParser.parse(request.send()) instanceof OIDCTokenResponse tokens)
          || tokens.getOIDCTokens().getIDToken() == null) {
        throw notProved();
      }
      IDTokenValidator validator =
          new IDTokenValidator(
              provider.getIssuer(),
              client,
              JWSAlgorithm.RS256,
              provider.getJWKSetURI().toURL(),
              new DefaultResourceRetriever(TIMEOUT_MILLISECONDS, TIMEOUT_MILLISECONDS));
      return person(
          validator.validate(
              tokens.getOIDCTokens().getIDToken(), new Nonce(derived(secret, "nonce"))));
    } catch (GeneralException | BadJOSEException | JOSEException invalid) {
      throw notProved();
    } catch (IOException away) {
      throw unreachable();
    }
  }

  /** Of several roles, the last in the order of {@link Role} holds. */
  private Person person(IDTokenClaimsSet claims) {
    JsonNode roles =
        Json.parse(claims.toJSONString()).at("/" + settings.rolesClaim().replace('.', '/'));
    List<String> held =
        roles.isArray()
            ? roles.valueStream().map(JsonNode::asText).toList()
            : List.of(roles.asText());
    Role role =
        Arrays.stream(Role.values())
            .filter(candidate -> held.contains(settings.rolePrefix() + Words.of(candidate)))
            .reduce((a, b) -> b)
            .orElseThrow(
                () ->
                    new Refusal(
                        Refusal.Kind.FORBIDDEN,
                        Message.of(
                            "The identity provider gives you no role in Riskset. Ask an administrator.")));
    String subject = claims.getSubject().getValue();
    return new Person(
        claims.getIssuer() + " " + subject,
        requireNonNullElse(claims.getStringClaim("preferred_username"), subject),
        role);
  }

  private OIDCProviderMetadata metadata() {
    String issuer =
        settings
            .issuer()
            .orElseThrow(() -> Refusal.notFound("No identity provider is configured."));
    try {
      return OIDCProviderMetadata.resolve(
          new Issuer(issuer), TIMEOUT_MILLISECONDS, TIMEOUT_MILLISECONDS);
    } catch (GeneralException | IOException away) {
      throw unreachable();
    }
  }

  private static Refusal notProved() {
    return new Refusal(
        Refusal.Kind.FORBIDDEN,
        Message.of("The identity provider did not confirm who you are. Sign in again."));
  }

  private static Refusal unreachable() {
    return Refusal.unavailable(
        "The identity provider cannot be reached. Try again, or sign in with a password.");
  }
}

package org.riskset.access.oidc;

import static java.util.Objects.requireNonNullElse;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.JWT;
import com.nimbusds.oauth2.sdk.AuthorizationGrant;
import com.nimbusds.oauth2.sdk.ErrorObject;
import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.TokenRequest;
import com.nimbusds.oauth2.sdk.TokenResponse;
import com.nimbusds.oauth2.sdk.auth.ClientAuthentication;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import com.nimbusds.oauth2.sdk.auth.ClientSecretJWT;
import com.nimbusds.oauth2.sdk.auth.ClientSecretPost;
import com.nimbusds.oauth2.sdk.auth.Secret;
import com.nimbusds.oauth2.sdk.http.HTTPRequest;
import com.nimbusds.oauth2.sdk.http.HTTPResponse;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponse;
import com.nimbusds.openid.connect.sdk.OIDCTokenResponseParser;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import java.net.URI;
import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.WebCall;

/** The identity provider as its discovery document describes it, and the calls to it. */
public final class ProviderEndpoints {
  private final ProviderSettings settings;
  private final OIDCProviderMetadata metadata;
  private final Optional<Duration> clockAhead;

  private ProviderEndpoints(
      ProviderSettings settings, OIDCProviderMetadata metadata, Optional<Duration> clockAhead) {
    this.settings = settings;
    this.metadata = metadata;
    this.clockAhead = clockAhead;
  }

  /**
   * Fetches and checks the provider's discovery document. A final slash on the issuer is ignored.
   */
  public static ProviderEndpoints discover(ProviderSettings settings) {
    String issuer = withoutSlash(settings.issuer().toString());
    WebCall.Reply reply =
        call(() -> WebCall.get(URI.create(issuer + "/.well-known/openid-configuration")));
    OIDCProviderMetadata metadata;
    try {
      metadata = OIDCProviderMetadata.parse(reply.body());
    } catch (ParseException unreadable) {
      throw ProviderFailure.ofSetUp(
          Message.of(
              "%s has no OpenID Connect discovery document (status %s). Check RISKSET_OIDC_ISSUER.",
              issuer, reply.status()));
    }
    if (!withoutSlash(metadata.getIssuer().getValue()).equals(issuer)) {
      throw ProviderFailure.ofSetUp(
          Message.of(
              "The provider calls itself %s. Set RISKSET_OIDC_ISSUER to that.",
              ExternalSystem.said(metadata.getIssuer().getValue())));
    }
    if (metadata.getAuthorizationEndpointURI() == null || metadata.getTokenEndpointURI() == null) {
      throw ProviderFailure.ofSetUp(
          Message.of("The provider does not offer the code flow. Turn it on there."));
    }
    return new ProviderEndpoints(settings, metadata, reply.clockAhead());
  }

  private static String withoutSlash(String address) {
    return address.replaceFirst("/+$", "");
  }

  private static WebCall.Reply call(Supplier<WebCall.Reply> request) {
    try {
      return request.get();
    } catch (Refusal away) {
      throw ProviderFailure.ofSetUp(
          Message.of("The identity provider cannot be reached. %s", away.detail()));
    }
  }

  public OIDCProviderMetadata metadata() {
    return metadata;
  }

  /** Returns how far the provider's clock is ahead of this server's, if its reply had a date. */
  public Optional<Duration> clockAhead() {
    return clockAhead;
  }

  /**
   * Chooses how to send the client secret: the first of Basic, POST and JWT that the provider
   * supports. Basic is the default.
   */
  public ClientAuthenticationMethod secretMethod() {
    if (settings.clientSecret().isEmpty()) {
      return ClientAuthenticationMethod.NONE;
    }
    List<ClientAuthenticationMethod> listed = metadata.getTokenEndpointAuthMethods();
    return Stream.of(
            ClientAuthenticationMethod.CLIENT_SECRET_BASIC,
            ClientAuthenticationMethod.CLIENT_SECRET_POST,
            ClientAuthenticationMethod.CLIENT_SECRET_JWT)
        .filter(method -> listed == null || listed.isEmpty() || listed.contains(method))
        .findFirst()
        .orElseThrow(
            () ->
                ProviderFailure.ofSetUp(
                    Message.of(
                        "The provider takes no client secret, only %s. Allow client_secret_basic or client_secret_post there.",
                        ExternalSystem.said(String.valueOf(listed)))));
  }

  private ClientAuthentication proof(ClientID client, Secret secret) {
    ClientAuthenticationMethod method = secretMethod();
    if (method.equals(ClientAuthenticationMethod.CLIENT_SECRET_JWT)) {
      try {
        return new ClientSecretJWT(
            client, metadata.getTokenEndpointURI(), JWSAlgorithm.HS256, secret);
      } catch (JOSEException tooShort) {
        throw secretRefused(ExternalSystem.said(tooShort));
      }
    }
    return method.equals(ClientAuthenticationMethod.CLIENT_SECRET_POST)
        ? new ClientSecretPost(client, secret)
        : new ClientSecretBasic(client, secret);
  }

  private static ProviderFailure secretRefused(String said) {
    return ProviderFailure.ofSetUp(
        Message.of(
            "The provider refused Riskset's client id or secret (%s). The secret may have expired: check RISKSET_OIDC_CLIENT_ID and RISKSET_OIDC_CLIENT_SECRET.",
            said));
  }

  /** Gives the ID token for a code, or nothing if the provider does not know the code. */
  public Optional<JWT> redeem(AuthorizationGrant grant) {
    ClientID client = new ClientID(settings.clientId());
    URI endpoint = metadata.getTokenEndpointURI();
    HTTPRequest request =
        settings
            .clientSecret()
            .map(
                secret ->
                    new TokenRequest.Builder(endpoint, proof(client, new Secret(secret)), grant))
            .orElseGet(() -> new TokenRequest.Builder(endpoint, client, grant))
            .build()
            .toHTTPRequest();
    WebCall.Reply reply =
        call(
            () ->
                WebCall.send(
                    endpoint,
                    builder -> {
                      request
                          .getHeaderMap()
                          .forEach(
                              (name, values) ->
                                  values.forEach(value -> builder.header(name, value)));
                      return builder.POST(HttpRequest.BodyPublishers.ofString(request.getBody()));
                    }));
    try {
      HTTPResponse response = new HTTPResponse(reply.status());
      response.setContentType("application/json");
      response.setBody(reply.body());
      return idToken(OIDCTokenResponseParser.parse(response), reply.status());
    } catch (ParseException unreadable) {
      // The reply may hold tokens, so it is not quoted.
      throw ProviderFailure.ofSetUp(
          Message.of(
              "The provider's token endpoint gave an answer that cannot be read (status %s).",
              reply.status()));
    }
  }

  private static Optional<JWT> idToken(TokenResponse response, int status) {
    if (response instanceof OIDCTokenResponse tokens) {
      return Optional.of(
          Optional.ofNullable(tokens.getOIDCTokens().getIDToken())
              .orElseThrow(
                  () ->
                      ProviderFailure.ofSetUp(
                          Message.of(
                              "The provider sent no ID token. Allow this client the scope openid."))));
    }
    ErrorObject error = response.toErrorResponse().getErrorObject();
    String code = requireNonNullElse(error.getCode(), "status " + status);
    if (code.equals("invalid_grant")) {
      return Optional.empty();
    }
    String said =
        ExternalSystem.said(
            code + (error.getDescription() == null ? "" : ": " + error.getDescription()));
    throw status == 401 || code.endsWith("_client") ? secretRefused(said) : refusedRequest(said);
  }

  static ProviderFailure refusedRequest(String said) {
    return ProviderFailure.ofSetUp(
        Message.of(
            "The provider refused Riskset's request (%s). Check the client's settings there, and RISKSET_OIDC_SCOPES.",
            said));
  }

  JWKSet keys() {
    WebCall.Reply reply = call(() -> WebCall.get(metadata.getJWKSetURI()));
    try {
      return JWKSet.parse(reply.body());
    } catch (java.text.ParseException unreadable) {
      throw ProviderFailure.ofSetUp(
          Message.of("The provider's keys cannot be read (status %s).", reply.status()));
    }
  }
}

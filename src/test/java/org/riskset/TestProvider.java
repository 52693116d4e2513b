package org.riskset;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.riskset.analysis.Arguments;

/**
 * An OpenID Connect provider on the loopback address. A test plays its sign-in page, by making up a
 * code that says whom to vouch for: name, role, nonce, PKCE challenge and flaw, joined by commas.
 */
public final class TestProvider implements AutoCloseable {
  private final HttpServer server;
  public final String issuer;

  /** The one method of sending the secret that it lists. */
  public volatile String methods = "client_secret_basic";

  /** How the last secret came, and what it was. */
  public volatile String lastSecret = "";

  private final RSAKey key = key();

  public TestProvider() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    issuer = "http://127.0.0.1:" + server.getAddress().getPort();
    serve(
        "/.well-known/openid-configuration",
        form ->
            """
            {"issuer": "@", "authorization_endpoint": "@/auth", "token_endpoint": "@/token", "jwks_uri": "@/keys",
             "end_session_endpoint": "@/end", "token_endpoint_auth_methods_supported": ["%s"],
             "response_types_supported": ["code"], "subject_types_supported": ["public"], "id_token_signing_alg_values_supported": ["RS256"]}
            """
                .formatted(methods)
                .replace("@", issuer));
    serve("/keys", form -> new JWKSet(key).toString());
    serve("/token", this::tokens);
    server.start();
  }

  private static RSAKey key() {
    try {
      return new RSAKeyGenerator(2048).generate();
    } catch (JOSEException failure) {
      throw new IllegalStateException(failure);
    }
  }

  private void serve(String path, Function<Map<String, List<String>>, String> answer) {
    server.createContext(
        path,
        exchange -> {
          Map<String, List<String>> form =
              Arguments.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          noteSecret(exchange.getRequestHeaders().getFirst("Authorization"), form);
          String text = answer.apply(form);
          byte[] body = text.getBytes(UTF_8);
          exchange.getResponseHeaders().add("Content-Type", "application/json");
          exchange.sendResponseHeaders(text.contains("\"error\"") ? 400 : 200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
  }

  private void noteSecret(String header, Map<String, List<String>> form) {
    if (header != null) {
      lastSecret =
          "basic "
              + URLDecoder.decode(
                  new String(Base64.getDecoder().decode(header.substring("Basic ".length())), UTF_8)
                      .split(":", 2)[1],
                  UTF_8);
    } else if (form.containsKey("client_secret")) {
      lastSecret = "post " + form.get("client_secret").get(0);
    }
  }

  /** What its sign-in page would send back, for the parameters that it was opened with. */
  public static String code(
      Map<String, List<String>> asked, String name, String role, String flaw) {
    return String.join(
        ",", name, role, asked.get("nonce").get(0), asked.get("code_challenge").get(0), flaw);
  }

  private String tokens(Map<String, List<String>> form) {
    String[] code = form.get("code").get(0).split(",", -1);
    if (code.length < 5
        || !CodeChallenge.compute(
                CodeChallengeMethod.S256, new CodeVerifier(form.get("code_verifier").get(0)))
            .getValue()
            .equals(code[3])) {
      return "{\"error\": \"invalid_grant\"}";
    }
    if (code[4].equals("secret")) {
      return "{\"error\": \"invalid_client\"}";
    }
    long now = Instant.now().getEpochSecond();
    JWTClaimsSet claims =
        new JWTClaimsSet.Builder()
            .issuer(issuer)
            .subject("subject of " + code[0])
            .audience(code[4].equals("audience") ? "another" : "riskset")
            .claim("iat", now + (code[4].equals("ahead") ? 90 : -900))
            .claim("exp", now + (code[4].equals("expired") ? -600 : 600))
            .claim("nonce", code[4].equals("nonce") ? "stale" : code[2])
            .claim("preferred_username", code[4].equals("upn") ? null : code[0])
            .claim("upn", code[0] + "@hospital.example")
            .claim(
                "realm",
                code[4].equals("roleless") ? null : Map.of("roles", List.of("staff", code[1])))
            .build();
    SignedJWT token = new SignedJWT(new JWSHeader(JWSAlgorithm.RS256), claims);
    try {
      token.sign(new RSASSASigner(code[4].equals("signature") ? key() : key));
    } catch (JOSEException failure) {
      throw new IllegalStateException(failure);
    }
    return "{\"access_token\": \"a\", \"token_type\": \"Bearer\", \"id_token\": \""
        + token.serialize()
        + "\"}";
  }

  public Map<String, String> settings() {
    return Map.of(
        "riskset.oidc.issuer",
        issuer,
        "riskset.oidc.client-secret",
        "s",
        "riskset.oidc.roles-claim",
        "realm.roles");
  }

  @Override
  public void close() {
    server.stop(0);
  }
}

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
import java.time.Instant;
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
  private final String issuer;
  private final RSAKey key = key();

  public TestProvider() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    issuer = "http://127.0.0.1:" + server.getAddress().getPort();
    serve(
        "/.well-known/openid-configuration",
        form ->
            """
            {"issuer": "@", "authorization_endpoint": "@/auth", "token_endpoint": "@/token", "jwks_uri": "@/keys",
             "response_types_supported": ["code"], "subject_types_supported": ["public"], "id_token_signing_alg_values_supported": ["RS256"]}
            """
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
          byte[] body =
              answer
                  .apply(
                      Arguments.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8)))
                  .getBytes(UTF_8);
          exchange.getResponseHeaders().add("Content-Type", "application/json");
          exchange.sendResponseHeaders(200, body.length);
          exchange.getResponseBody().write(body);
          exchange.close();
        });
  }

  private String tokens(Map<String, List<String>> form) {
    String[] code = form.get("code").get(0).split(",", -1);
    if (!CodeChallenge.compute(
            CodeChallengeMethod.S256, new CodeVerifier(form.get("code_verifier").get(0)))
        .getValue()
        .equals(code[3])) {
      return "{\"error\": \"invalid_grant\"}";
    }
    long now = Instant.now().getEpochSecond();
    JWTClaimsSet claims =
        new JWTClaimsSet.Builder()
            .issuer(issuer)
            .subject("subject of " + code[0])
            .audience(code[4].equals("audience") ? "another" : "riskset")
            .claim("iat", now - 900)
            .claim("exp", now + (code[4].equals("expired") ? -600 : 600))
            .claim("nonce", code[4].equals("nonce") ? "stale" : code[2])
            .claim("preferred_username", code[0])
            .claim("realm", Map.of("roles", List.of("staff", code[1])))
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

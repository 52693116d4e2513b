package org.riskset.source;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.crypto.factories.DefaultJWSVerifierFactory;
import com.nimbusds.jose.jwk.AsymmetricJWK;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import jakarta.ws.rs.core.Request;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.ParseException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.zip.GZIPOutputStream;
import org.riskset.json.Json;
import org.riskset.outside.Settings;

/**
 * A Bulk Data server with SMART Backend Services. It refuses a client that departs from either
 * specification.
 */
public final class FhirStandIn extends StandIn {
  public static final String CLIENT_ID = "riskset-test";
  public static final JWK KEY = newKey();

  private final Supplier<Instant> clock;
  private final Map<String, List<String>> linesByType = new TreeMap<>();
  private final Map<String, Instant> tokenExpiries = new HashMap<>();
  private final Set<String> assertionIds = new HashSet<>();
  private JWKSet registered = new JWKSet(KEY.toPublicJWK());
  private List<String> exported = List.of();
  private boolean hasJob;

  /** Serves some NDJSON, as one file for each type of resource. */
  public FhirStandIn(String ndjson) {
    this(ndjson, Instant::now);
  }

  public FhirStandIn(String ndjson, Supplier<Instant> clock) {
    this.clock = clock;
    hold(ndjson);
  }

  private static JWK newKey() {
    try {
      return new ECKeyGenerator(Curve.P_384).keyID("test").generate();
    } catch (JOSEException failure) {
      throw new IllegalStateException(failure);
    }
  }

  public synchronized void hold(String ndjson) {
    linesByType.clear();
    for (String line : ndjson.lines().toList()) {
      String type = Json.parse(line).path("resourceType").asText();
      linesByType.computeIfAbsent(type, none -> new ArrayList<>()).add(line);
    }
  }

  public synchronized void register(String publicKeySet) throws ParseException {
    registered = JWKSet.parse(publicKeySet);
  }

  public synchronized void revokeTokens() {
    tokenExpiries.clear();
  }

  /** Whether the last export has yet to be deleted. */
  public synchronized boolean hasJob() {
    return hasJob;
  }

  /** The environment variables that declare this server as a source. */
  public Map<String, String> declaration(String name) {
    String prefix = Settings.variable("riskset.source." + name + ".");
    return Map.of(
        prefix + "KIND",
        "fhir",
        prefix + "URL",
        origin() + "/fhir",
        prefix + "CLIENT_ID",
        CLIENT_ID,
        prefix + "KEY",
        KEY.toJSONString());
  }

  public static String outcome(String severity, String code) {
    return """
        {"resourceType":"OperationOutcome","issue":[{"severity":"%s","code":"%s","diagnostics":"Patient/Maria-Silva"}]}"""
        .formatted(severity, code);
  }

  public static byte[] gzip(byte[] content) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(content);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return packed.toByteArray();
  }

  @Override
  protected synchronized Reply answer(Request request) {
    String path = request.path();
    if (path.equals("/fhir/.well-known/smart-configuration")) {
      return Reply.of(200, "{\"token_endpoint\":\"" + origin() + "/token\"}");
    }
    if (path.equals("/token")) {
      return token(request);
    }
    String token = request.header("Authorization").replaceFirst("^Bearer ", "");
    if (!tokenExpiries.getOrDefault(token, Instant.MIN).isAfter(clock.get())) {
      return Reply.of(401, outcome("error", "login"));
    }
    if (path.matches("/fhir(/Patient|/Group/[^/]+)?/\\$export")) {
      return kickOff(request);
    }
    if (hasJob && path.equals("/status")) {
      hasJob = !request.method().equals("DELETE");
      return hasJob ? manifest() : Reply.of(202, "");
    }
    return hasJob && path.startsWith("/files/")
        ? file(path.substring("/files/".length()))
        : Reply.of(404, outcome("error", "not-found"));
  }

  private Reply token(Request request) {
    Map<String, String> form = request.form();
    if (!"client_credentials".equals(form.get("grant_type"))
        || !"urn:ietf:params:oauth:client-assertion-type:jwt-bearer"
            .equals(form.get("client_assertion_type"))
        || !form.containsKey("scope")
        || !isValid(form.getOrDefault("client_assertion", ""))) {
      return Reply.of(400, "{\"error\":\"invalid_client\",\"error_description\":\"" + form + "\"}");
    }
    String token = "access-" + UUID.randomUUID();
    tokenExpiries.put(token, clock.get().plusSeconds(300));
    return Reply.of(
        200,
        Json.object()
            .put("access_token", token)
            .put("token_type", "bearer")
            .put("expires_in", 300)
            .put("scope", form.get("scope"))
            .toString());
  }

  private boolean isValid(String assertion) {
    try {
      SignedJWT jwt = SignedJWT.parse(assertion);
      JWTClaimsSet claims = jwt.getJWTClaimsSet();
      Duration life = Duration.between(clock.get(), claims.getExpirationTime().toInstant());
      return registered.getKeyByKeyId(jwt.getHeader().getKeyID()) instanceof AsymmetricJWK key
          && jwt.getHeader().getAlgorithm().getName().matches("[RE]S384")
          && JOSEObjectType.JWT.equals(jwt.getHeader().getType())
          && jwt.verify(
              new DefaultJWSVerifierFactory().createJWSVerifier(jwt.getHeader(), key.toPublicKey()))
          && CLIENT_ID.equals(claims.getIssuer())
          && CLIENT_ID.equals(claims.getSubject())
          && claims.getAudience().equals(List.of(origin() + "/token"))
          && !life.isNegative()
          && life.toSeconds() <= 300
          && assertionIds.add(claims.getJWTID());
    } catch (ParseException | JOSEException invalid) {
      return false;
    }
  }

  private Reply kickOff(Request request) {
    String query = String.valueOf(request.address().getQuery());
    if (!request.header("Accept").equals("application/fhir+json")
        || !request.header("Prefer").equals("respond-async")
        || !query.matches("_type=[A-Za-z,]+")) {
      return Reply.of(400, outcome("error", "not-supported"));
    }
    exported = List.of(query.substring("_type=".length()).split(",", -1));
    hasJob = true;
    return Reply.of(202, "").with("Content-Location", origin() + "/status");
  }

  private Reply manifest() {
    ObjectNode manifest =
        Json.object()
            .put("transactionTime", clock.get().toString())
            .put("requiresAccessToken", true);
    ArrayNode output = manifest.putArray("output");
    exported.stream()
        .filter(linesByType::containsKey)
        .forEach(
            type ->
                output
                    .addObject()
                    .put("type", type)
                    .put("url", origin() + "/files/" + type + "?signature=signed")
                    .put("count", linesByType.get(type).size()));
    manifest.putArray("error");
    return Reply.of(200, manifest.toString());
  }

  private Reply file(String type) {
    return linesByType.containsKey(type)
        ? Reply.of(200, String.join("\n", linesByType.get(type)) + "\n")
        : Reply.of(404, outcome("error", "not-found"));
  }
}

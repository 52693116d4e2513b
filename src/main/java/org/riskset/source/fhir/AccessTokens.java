package org.riskset.source.fhir;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.Timekeeper;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.Origin;
import org.riskset.source.remote.RetryBudget;
import org.riskset.source.remote.TryLater;

/** Obtains access tokens by SMART Backend Services, and renews them before they expire. */
final class AccessTokens {
  private static final long USUAL_LIFE_SECONDS = 300;
  private static final long LONGEST_LIFE_SECONDS = 86_400;
  private static final long MARGIN_SECONDS = 30;
  private static final Set<String> OAUTH_ERRORS =
      Set.of(
          "invalid_request",
          "invalid_client",
          "invalid_grant",
          "invalid_scope",
          "unauthorized_client",
          "unsupported_grant_type");

  private record TokenEndpoint(URI address, String scope) {}

  private record Token(String value, Instant renewAt) {}

  private final FhirSettings settings;
  private final FhirSettings.Client client;
  private final Set<String> types;
  private final Timekeeper time;
  private @Nullable TokenEndpoint endpoint;
  private @Nullable Token token;

  AccessTokens(
      FhirSettings settings, FhirSettings.Client client, Set<String> types, Timekeeper time) {
    this.settings = settings;
    this.client = client;
    this.types = types;
    this.time = time;
  }

  /** Returns a token that is still good. Getting a new one is a single attempt. */
  String current(RetryBudget budget) {
    if (endpoint == null) {
      endpoint =
          client
              .tokenUrl()
              .map(address -> new TokenEndpoint(address, scope("read")))
              .orElseGet(() -> discover(budget));
    }
    if (token == null || !time.now().isBefore(token.renewAt())) {
      token = request(endpoint, budget);
    }
    return token.value();
  }

  /** Drops a token that the server has refused. */
  void forget() {
    token = null;
  }

  private String scope(String permission) {
    return client
        .scope()
        .orElse(
            types.stream()
                .map(type -> "system/" + type + "." + permission)
                .collect(Collectors.joining(" ")));
  }

  private TokenEndpoint discover(RetryBudget budget) {
    URI asked = URI.create(settings.base() + "/.well-known/smart-configuration");
    WebCall.Reply reply =
        WebCall.send(
            asked,
            request -> request.header("Accept", "application/json"),
            budget.limits(WebCall.BRIEF.bytes()));
    if (TryLater.isSuggestedBy(reply.status())) {
      throw Replies.failure(Message.of("Finding the token address"), reply);
    }
    JsonNode configuration = Replies.json(reply.body());
    if (reply.status() != 200 || !configuration.path("token_endpoint").isTextual()) {
      throw Refusal.invalid(
          "The server's .well-known/smart-configuration gives no token address (status %s). Check the source's URL, or set its TOKEN_URL.",
          reply.status());
    }
    URI address = AllowedHosts.resolve(asked, configuration.path("token_endpoint").asText());
    if (!Origin.of(address).orElseThrow().equals(settings.hosts().own())) {
      throw Refusal.invalid(
          "The server's token address is on %s, which was not contacted. If that is expected, give the address as the source's TOKEN_URL.",
          WebCall.place(address));
    }
    Set<String> capabilities = new HashSet<>();
    configuration.path("capabilities").forEach(named -> capabilities.add(named.asText()));
    boolean onlyVersion2 =
        capabilities.contains("permission-v2") && !capabilities.contains("permission-v1");
    return new TokenEndpoint(address, scope(onlyVersion2 ? "rs" : "read"));
  }

  private Token request(TokenEndpoint endpoint, RetryBudget budget) {
    Instant now = time.now();
    Map<String, String> form =
        Map.of(
            "grant_type",
            "client_credentials",
            "scope",
            endpoint.scope(),
            "client_assertion_type",
            "urn:ietf:params:oauth:client-assertion-type:jwt-bearer",
            "client_assertion",
            client.key().assertion(client.id(), endpoint.address(), now));
    WebCall.Reply reply =
        WebCall.send(
            endpoint.address(),
            request -> WebCall.postForm(request.header("Accept", "application/json"), form),
            budget.limits(WebCall.BRIEF.bytes()));
    JsonNode answer = Replies.json(reply.body());
    JsonNode value = answer.path("access_token");
    if (reply.status() != 200 || !value.isTextual() || !value.asText().matches("[!-~]+")) {
      throw refused(reply, answer.path("error").asText());
    }
    requireEveryType(answer.path("scope").asText());
    long life =
        Math.min(answer.path("expires_in").asLong(USUAL_LIFE_SECONDS), LONGEST_LIFE_SECONDS);
    return new Token(
        value.asText(), now.plusSeconds(Math.max(0, life - Math.min(MARGIN_SECONDS, life / 2))));
  }

  private static Refusal refused(WebCall.Reply reply, String error) {
    if (TryLater.isSuggestedBy(reply.status())) {
      return Replies.failure(Message.of("Asking for an access token"), reply);
    }
    return Refusal.invalid(
        "The server gives no access token (status %s). Check the source's CLIENT_ID, SCOPE and TOKEN_URL, that its public key is registered, and both clocks.",
        reply.status() + (OAUTH_ERRORS.contains(error) ? ", " + error : ""));
  }

  /** A server may grant less than was asked, and then leave the rest out without a word. */
  private void requireEveryType(String granted) {
    List<String> denied =
        types.stream()
            .filter(
                type ->
                    !Pattern.compile("system/(\\*|" + type + ")\\.(\\*|read|c?r)")
                        .matcher(granted)
                        .find())
            .toList();
    if (granted.contains("system/") && !denied.isEmpty()) {
      throw Refusal.invalid(
          "The server does not let this client read %s. Ask its administrator for that scope.",
          String.join(", ", denied));
    }
  }
}

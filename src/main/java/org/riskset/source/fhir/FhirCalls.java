package org.riskset.source.fhir;

import java.net.URI;
import java.net.http.HttpRequest;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.riskset.base.Refusal;
import org.riskset.outside.WebCall;
import org.riskset.source.remote.RetryBudget;

/**
 * The requests of one export. It checks each address, and each redirect, against the allowed hosts,
 * and is the only place where the access token is added to a request.
 */
final class FhirCalls {
  private static final int MOST_REDIRECTS = 5;
  private static final long LARGEST_MANIFEST_BYTES = 16L << 20;
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);

  /** A reply, and the address that it came from after any redirects. */
  record Answer(URI address, WebCall.Reply reply) {
    int status() {
      return reply.status();
    }
  }

  private interface Call {
    WebCall.Reply make(URI address, UnaryOperator<HttpRequest.Builder> authorisation);
  }

  private final AllowedHosts hosts;
  private final Optional<AccessTokens> tokens;
  private final RetryBudget budget;

  FhirCalls(AllowedHosts hosts, Optional<AccessTokens> tokens, RetryBudget budget) {
    this.hosts = hosts;
    this.tokens = tokens;
    this.budget = budget;
  }

  /** Makes one attempt at a request to the FHIR server itself. */
  Answer send(URI address, UnaryOperator<HttpRequest.Builder> details) {
    return follow(
        address,
        true,
        (next, authorisation) -> {
          hosts.requireTrusted(next);
          return WebCall.send(
              next,
              request -> authorisation.apply(details.apply(request)),
              budget.limits(LARGEST_MANIFEST_BYTES));
        });
  }

  /** Makes one attempt at saving a file of the export. */
  Answer download(URI address, boolean withToken, long largestBytes, Path file) {
    return follow(
        address,
        withToken,
        (next, authorisation) -> {
          hosts.requireFileHost(next);
          return WebCall.save(
              next,
              request ->
                  authorisation.apply(
                      request.headers(
                          "Accept", "application/fhir+ndjson", "Accept-Encoding", "gzip")),
              budget.limits(largestBytes),
              file);
        });
  }

  private Answer follow(URI first, boolean withToken, Call call) {
    URI address = first;
    boolean mayHaveToken = withToken;
    for (int redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      // Once off the trusted hosts, a redirect back to them does not regain the token.
      mayHaveToken &= hosts.isTrusted(address);
      WebCall.Reply reply =
          mayHaveToken && tokens.isPresent()
              ? authorised(address, tokens.get(), call)
              : call.make(address, UnaryOperator.identity());
      Optional<String> location = reply.headers().firstValue("Location");
      if (!REDIRECTS.contains(reply.status()) || location.isEmpty()) {
        return new Answer(address, reply);
      }
      address = AllowedHosts.resolve(address, location.get());
    }
    throw Refusal.invalid("The server redirects more than %s times.", MOST_REDIRECTS);
  }

  /** A server may end a token early, so a 401 gets one more try with a new one. */
  private WebCall.Reply authorised(URI address, AccessTokens tokens, Call call) {
    WebCall.Reply reply = call.make(address, bearer(tokens.current(budget)));
    if (reply.status() != 401) {
      return reply;
    }
    tokens.forget();
    return call.make(address, bearer(tokens.current(budget)));
  }

  private static UnaryOperator<HttpRequest.Builder> bearer(String token) {
    return request -> request.header("Authorization", "Bearer " + token);
  }
}

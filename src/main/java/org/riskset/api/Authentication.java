package org.riskset.api;

import static java.util.Objects.requireNonNullElse;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.riskset.access.Caller;
import org.riskset.access.Tokens;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;

/** Lets no request reach a resource without a valid bearer token. */
final class Authentication {
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

  private final Tokens tokens;
  private final Call call;

  Authentication(Tokens tokens, Call call) {
    this.tokens = tokens;
    this.call = call;
  }

  @ServerRequestFilter
  void authenticate(ContainerRequestContext request) {
    Matcher bearer =
        BEARER.matcher(requireNonNullElse(request.getHeaderString(HttpHeaders.AUTHORIZATION), ""));
    Optional<Caller> caller =
        bearer.matches() ? tokens.identify(bearer.group(1)) : Optional.empty();
    call.identified(
        caller.orElseThrow(
            () ->
                new Refusal(
                    Refusal.Kind.UNAUTHENTICATED,
                    Message.of("Send a valid token, as Authorization: Bearer TOKEN."))));
  }
}

package org.riskset.access.http;

import static java.util.Objects.requireNonNullElse;

import io.vertx.core.http.Cookie;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Priorities;
import jakarta.ws.rs.container.ResourceInfo;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.UriInfo;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.account.Accounts;
import org.riskset.access.account.Sessions;
import org.riskset.access.audit.AccessRecord;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.log.store.Head;

/**
 * Admits or refuses every request, before its body is read. The API accepts only bearer tokens and
 * the pages only cookies, so a cookie cannot authorise an API call.
 */
final class AccessFilter {
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer +(\\S+) *");

  private final Accounts accounts;
  private final Sessions sessions;
  private final RateLimits limits;
  private final CurrentCaller current;
  private final AccessRecord record;

  AccessFilter(
      Accounts accounts,
      Sessions sessions,
      RateLimits limits,
      CurrentCaller current,
      AccessRecord record) {
    this.record = record;
    this.accounts = accounts;
    this.sessions = sessions;
    this.limits = limits;
    this.current = current;
  }

  @ServerRequestFilter(priority = Priorities.AUTHENTICATION)
  void admit(ResourceInfo route, UriInfo address, HttpServerRequest request) {
    RequiresPermission needs = route.getResourceMethod().getAnnotation(RequiresPermission.class);
    if (needs == null) {
      throw new Refusal(Refusal.Kind.FORBIDDEN, Message.of("This route has no rule of access."));
    }
    boolean api = pattern(route).startsWith("/api/");
    Supplier<Optional<Caller>> identify = api ? byToken(request) : byCookie(request);
    Caller caller = identify.get().orElse(null);
    current.identified(caller, identify);
    if (needs.value() == Permission.PUBLIC) {
      refuseFiles(request);
      return;
    }
    if (caller == null) {
      throw new Refusal(
          Refusal.Kind.UNAUTHENTICATED,
          Message.of("Send a valid token, as Authorization: Bearer TOKEN."));
    }
    limits.take(caller);
    String cohort = address.getPathParameters().getFirst("cohort");
    String patient =
        requireNonNullElse(
            address.getPathParameters().getFirst("patient"),
            requireNonNullElse(address.getQueryParameters().getFirst(api ? "patient" : "id"), ""));
    Runnable recordRefusal =
        () -> record.addRefusal(caller, cohort, patient, request.method() + " " + pattern(route));
    current.whenRefused(recordRefusal);
    if (cohort != null && !caller.grant().covers(cohort)) {
      recordRefusal.run();
      throw Head.noSuchCohort(cohort);
    }
    caller.require(needs.value());
  }

  /**
   * Refuses a multipart form. Reading it would write its files to disk, and no public route takes
   * files.
   */
  private static void refuseFiles(HttpServerRequest request) {
    String type = requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_TYPE), "");
    if (type.toLowerCase(Locale.ROOT).contains("multipart/")) {
      throw Refusal.malformed("This page takes no files.");
    }
  }

  /**
   * Returns the path pattern that the route declares. The request's own path may hold a patient's
   * id, or be disguised.
   */
  private static String pattern(ResourceInfo route) {
    String pattern =
        Stream.of(route.getResourceClass(), route.getResourceMethod())
            .map(element -> element.getAnnotation(Path.class))
            .filter(Objects::nonNull)
            .map(Path::value)
            .collect(Collectors.joining("/"));
    return pattern.replaceAll(": [^}]*", "").replaceAll("/+", "/");
  }

  private Supplier<Optional<Caller>> byToken(HttpServerRequest request) {
    Matcher bearer =
        BEARER.matcher(requireNonNullElse(request.getHeader(HttpHeaders.AUTHORIZATION), ""));
    String token = bearer.matches() ? bearer.group(1) : null;
    return () -> token == null ? Optional.empty() : accounts.holderOf(token);
  }

  private Supplier<Optional<Caller>> byCookie(HttpServerRequest request) {
    Cookie cookie = request.getCookie(Sessions.COOKIE);
    // A page's automatic requests must not keep an unattended session alive.
    AtomicBoolean byHand =
        new AtomicBoolean(
            request.getHeader("Riskset-Automatic") == null && !request.path().endsWith("/stream"));
    return () ->
        cookie == null
            ? Optional.empty()
            : sessions.holderOf(cookie.getValue(), byHand.getAndSet(false));
  }
}

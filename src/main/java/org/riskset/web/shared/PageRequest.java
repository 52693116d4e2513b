package org.riskset.web.shared;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.TemplateInstance;
import io.quarkus.vertx.http.runtime.CurrentVertxRequest;
import io.vertx.core.http.Cookie;
import io.vertx.core.http.CookieSameSite;
import io.vertx.core.http.HttpServerRequest;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Secrets;
import org.riskset.access.account.Sessions;
import org.riskset.access.http.CurrentCaller;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.language.Language;
import org.riskset.log.store.Head;
import org.riskset.outside.Settings;

/** A browser's request: its language, its cookies and its form. */
@RequestScoped
public class PageRequest {
  public static final String LANGUAGE = "riskset-language";

  /** The cookie from which CSRF tokens derive before anyone has signed in. */
  private static final String VISITOR = "riskset-visitor";

  private final HttpServerRequest request;
  private final CurrentCaller currentCaller;
  private final Optional<URI> publicUrl;
  private final FeedWatch feeds;
  private @Nullable String visitor;
  private @Nullable Form form;

  PageRequest(
      CurrentVertxRequest current,
      CurrentCaller currentCaller,
      Settings settings,
      FeedWatch feeds) {
    this.feeds = feeds;
    this.request = current.getCurrent().request();
    this.currentCaller = currentCaller;
    this.publicUrl = settings.publicUrl();
  }

  public Caller caller() {
    return currentCaller.caller();
  }

  public Language language() {
    return Language.find(cookie(LANGUAGE))
        .orElseGet(() -> Language.accepted(request.getHeader(HttpHeaders.ACCEPT_LANGUAGE)));
  }

  /** Returns a cookie's value, or an empty string. */
  public String cookie(String name) {
    Cookie cookie = request.getCookie(name);
    return cookie == null ? "" : cookie.getValue();
  }

  /**
   * Sets a cookie, or deletes it if the value is empty. Without an age, it lasts until the browser
   * closes.
   */
  public void setCookie(String name, String value, @Nullable Duration age) {
    boolean secure =
        absolute("/").getScheme().equals("https")
            || "https".equals(request.getHeader("X-Forwarded-Proto"));
    Cookie cookie =
        Cookie.cookie(name, value)
            .setPath("/")
            .setHttpOnly(true)
            .setSameSite(CookieSameSite.LAX)
            .setSecure(secure);
    request
        .response()
        .addCookie(
            value.isEmpty()
                ? cookie.setMaxAge(0)
                : age == null ? cookie : cookie.setMaxAge(age.toSeconds()));
  }

  public URI absolute(String path) {
    return publicUrl
        .orElseGet(() -> URI.create(request.scheme() + "://" + request.authority()))
        .resolve(path);
  }

  public String address() {
    return request.remoteAddress().hostAddress();
  }

  /** Returns the requested path and query. */
  String uri() {
    return request.uri();
  }

  public boolean isGet() {
    return request.method().name().equals("GET");
  }

  /** Whether htmx is requesting part of a page. */
  public boolean isPartial() {
    return request.getHeader("HX-Request") != null;
  }

  public Map<String, List<String>> query() {
    return Arguments.parse(requireNonNullElse(request.query(), ""));
  }

  /** Returns the posted form, or the query of a GET. */
  public Form form() {
    if (form == null) {
      form = isGet() ? new Form(query(), language()) : Form.posted(language());
    }
    return form;
  }

  String csrf() {
    String secret =
        currentCaller.anyCaller().isPresent()
            ? cookie(Sessions.COOKIE)
            : requireNonNullElse(visitor, cookie(VISITOR));
    if (secret.isEmpty()) {
      visitor = Secrets.random();
      secret = visitor;
      setCookie(VISITOR, secret, null);
    }
    return Digest.of(secret, "csrf").toString();
  }

  public PageContext pageContext(Message title) {
    return pageContext(title, null, "");
  }

  /** Returns the context for a cohort's page, with the given tab selected. */
  public PageContext pageContext(Message title, @Nullable Head head, String tab) {
    return new PageContext(
        language(),
        language().say(title),
        currentCaller.anyCaller().orElse(null),
        head,
        tab,
        csrf(),
        isGet() ? uri() : "/",
        head == null ? List.of() : feeds.warnings(head));
  }

  /**
   * Renders a page. If the form has errors, the status is 422, or 409 for a conflict with stored
   * data.
   */
  public Response show(TemplateInstance page) {
    if (form == null || !form.hasErrors()) {
      return html(200, page);
    }
    form.refusals().forEach(currentCaller::refused);
    boolean conflict =
        form.refusals().stream().anyMatch(refusal -> refusal.kind() == Refusal.Kind.CONFLICT);
    return html(conflict ? 409 : 422, page);
  }

  static Response html(int status, TemplateInstance page) {
    return html(status, page.render());
  }

  public static Response html(int status, String markup) {
    return Response.status(status).type("text/html; charset=utf-8").entity(markup).build();
  }

  /** Redirects to a path on this server. Any other target redirects to the home page. */
  public static Response redirect(String path) {
    boolean local = path.matches("/(?![/\\\\])\\p{Graph}*");
    return Response.status(Response.Status.SEE_OTHER)
        .header(HttpHeaders.LOCATION, local ? path : "/")
        .build();
  }
}

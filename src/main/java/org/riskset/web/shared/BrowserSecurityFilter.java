package org.riskset.web.shared;

import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.HttpHeaders;
import java.util.List;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;
import org.jboss.resteasy.reactive.server.WithFormRead;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;

/** Stops other sites from submitting to, framing or reading the pages. */
final class BrowserSecurityFilter {
  private final PageRequest pageRequest;

  BrowserSecurityFilter(PageRequest pageRequest) {
    this.pageRequest = pageRequest;
  }

  /** Refuses any request but GET and HEAD that lacks the CSRF token from our own pages. */
  @Page
  @WithFormRead
  @ServerRequestFilter
  void checkForgery(ContainerRequestContext request) {
    if (!List.of("GET", "HEAD").contains(request.getMethod())
        && ("cross-site".equals(request.getHeaderString("Sec-Fetch-Site"))
            || !Digest.of(pageRequest.csrf()).equals(Digest.of(pageRequest.form().text("csrf"))))) {
      throw new Refusal(
          Refusal.Kind.FORBIDDEN,
          Message.of(
              "This form has expired, and nothing was saved. Go back, reload the page and try again."));
    }
  }

  /**
   * Adds security headers to every response. Charts and API answers get them too, since a browser
   * can be sent to those.
   */
  @ServerResponseFilter
  void protect(ContainerResponseContext response) {
    var headers = response.getHeaders();
    headers.putIfAbsent(
        "Content-Security-Policy",
        List.of(
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"));
    headers.putSingle("Referrer-Policy", "same-origin");
    if (!headers.containsKey(HttpHeaders.CACHE_CONTROL)) {
      headers.putSingle(HttpHeaders.CACHE_CONTROL, "no-store");
    }
  }
}

package org.riskset.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.access.Provider;
import org.riskset.access.ProviderSignIn;
import org.riskset.access.RateLimits;
import org.riskset.access.Secrets;
import org.riskset.access.Sessions;

/** The way to the identity provider, and back. */
@Page
@Path("/")
public class ProviderPages {

  /** The sign-in's secret, a dot, and the page that was asked for. */
  private static final String PENDING = "riskset-provider";

  /**
   * Someone has signed in through the provider in this browser. Their session there may outlive
   * theirs here, so whoever comes next must give credentials.
   */
  private static final String USED = "riskset-provider-used";

  private static final int LONGEST_PATH = 2500;

  private final Visit visit;
  private final ProviderSignIn signIn;
  private final RateLimits limits;

  ProviderPages(Visit visit, ProviderSignIn signIn, RateLimits limits) {
    this.visit = visit;
    this.signIn = signIn;
    this.limits = limits;
  }

  @GET
  @Path("login/provider")
  @Needs(Permission.PUBLIC)
  public Response toProvider() {
    limits.takeSignIn(visit.address());
    String secret = Secrets.random();
    URI address =
        signIn.begin(
            secret,
            visit.absolute(Provider.CALLBACK),
            !visit.cookie(USED).isEmpty(),
            visit.address());
    byte[] next = visit.form().text("next").getBytes(UTF_8);
    String kept =
        next.length > LONGEST_PATH
            ? ""
            : Base64.getUrlEncoder().withoutPadding().encodeToString(next);
    visit.setCookie(PENDING, secret + "." + kept, Duration.ofMinutes(10));
    return Response.seeOther(address).build();
  }

  @GET
  @Path(Provider.CALLBACK)
  @Needs(Permission.PUBLIC)
  public Response fromProvider() {
    Form form = visit.form();
    if (!form.has("code") && !form.has("error")) {
      return Visit.redirect("/login");
    }
    limits.takeSignIn(visit.address());
    String[] pending = visit.cookie(PENDING).split("\\.", 2);
    visit.setCookie(PENDING, "", null);
    Provider.Reply reply =
        new Provider.Reply(
            form.text("state"),
            form.text("code"),
            form.text("error"),
            form.text("error_description"));
    visit.setCookie(
        Sessions.COOKIE,
        signIn.finish(pending[0], visit.absolute(Provider.CALLBACK), reply, visit.address()),
        null);
    visit.setCookie(USED, "true", Duration.ofDays(365));
    return Visit.redirect(pending.length > 1 ? decoded(pending[1]) : "/");
  }

  private static String decoded(String path) {
    try {
      return new String(Base64.getUrlDecoder().decode(path), UTF_8);
    } catch (IllegalArgumentException altered) {
      return "/";
    }
  }
}

package org.riskset.web.account;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.Base64;
import org.riskset.access.Permission;
import org.riskset.access.Secrets;
import org.riskset.access.account.Sessions;
import org.riskset.access.http.RateLimits;
import org.riskset.access.http.RequiresPermission;
import org.riskset.access.oidc.OidcClient;
import org.riskset.access.oidc.OidcSignIn;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageRequest;

/** Routes that send the browser to the identity provider and receive it back. */
@Page
@Path("/")
public class ProviderPages {

  /** The cookie for a sign-in under way: its secret, a dot, and the requested page. */
  private static final String PENDING = "riskset-provider";

  /**
   * The cookie that marks a browser in which someone has signed in through the provider. Their
   * session there may outlive their session here, so the next person must give credentials.
   */
  private static final String USED = "riskset-provider-used";

  private static final int LONGEST_PATH = 2500;

  private final PageRequest request;
  private final OidcSignIn signIn;
  private final RateLimits limits;

  ProviderPages(PageRequest request, OidcSignIn signIn, RateLimits limits) {
    this.request = request;
    this.signIn = signIn;
    this.limits = limits;
  }

  @GET
  @Path("login/provider")
  @RequiresPermission(Permission.PUBLIC)
  public Response toProvider() {
    limits.takeSignIn(request.address());
    String secret = Secrets.random();
    URI address =
        signIn.begin(
            secret,
            request.absolute(OidcClient.CALLBACK),
            !request.cookie(USED).isEmpty(),
            request.address());
    byte[] next = request.form().text("next").getBytes(UTF_8);
    String kept =
        next.length > LONGEST_PATH
            ? ""
            : Base64.getUrlEncoder().withoutPadding().encodeToString(next);
    request.setCookie(PENDING, secret + "." + kept, Duration.ofMinutes(10));
    return Response.seeOther(address).build();
  }

  @GET
  @Path(OidcClient.CALLBACK)
  @RequiresPermission(Permission.PUBLIC)
  public Response fromProvider() {
    Form form = request.form();
    if (!form.has("code") && !form.has("error")) {
      return PageRequest.redirect("/login");
    }
    limits.takeSignIn(request.address());
    String[] pending = request.cookie(PENDING).split("\\.", 2);
    request.setCookie(PENDING, "", null);
    OidcClient.Reply reply =
        new OidcClient.Reply(
            form.text("state"),
            form.text("code"),
            form.text("error"),
            form.text("error_description"));
    request.setCookie(
        Sessions.COOKIE,
        signIn.finish(pending[0], request.absolute(OidcClient.CALLBACK), reply, request.address()),
        null);
    request.setCookie(USED, "true", Duration.ofDays(365));
    return PageRequest.redirect(pending.length > 1 ? decoded(pending[1]) : "/");
  }

  private static String decoded(String path) {
    try {
      return new String(Base64.getUrlDecoder().decode(path), UTF_8);
    } catch (IllegalArgumentException altered) {
      return "/";
    }
  }
}

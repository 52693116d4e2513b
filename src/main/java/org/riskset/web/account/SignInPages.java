package org.riskset.web.account;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.account.Sessions;
import org.riskset.access.account.SignIn;
import org.riskset.access.http.RateLimits;
import org.riskset.access.http.RequiresPermission;
import org.riskset.access.oidc.OidcClient;
import org.riskset.access.oidc.OidcSignIn;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Pages for signing in and out, changing one's password, and choosing the language. */
@Page
@Path("/")
public class SignInPages {

  record Login(PageContext page, Form form, boolean provider) implements TemplateInstance {}

  record Leaving(PageContext page, @Nullable URI end) implements TemplateInstance {}

  record SignedIn(PageContext page) implements TemplateInstance {}

  record Password(PageContext page, Form form) implements TemplateInstance {}

  private final PageRequest request;
  private final SignIn signIn;
  private final OidcClient provider;
  private final RateLimits limits;

  private final OidcSignIn throughProvider;

  SignInPages(
      PageRequest request,
      SignIn signIn,
      OidcClient provider,
      OidcSignIn throughProvider,
      RateLimits limits) {
    this.throughProvider = throughProvider;
    this.request = request;
    this.signIn = signIn;
    this.provider = provider;
    this.limits = limits;
  }

  @GET
  @Path("login")
  @RequiresPermission(Permission.PUBLIC)
  public Response login() {
    return request.show(
        new Login(request.pageContext(Message.of("Sign in")), request.form(), provider.exists()));
  }

  @POST
  @Path("login")
  @RequiresPermission(Permission.PUBLIC)
  public Response signIn() {
    Form form = request.form();
    String cookie =
        form.attempt(
            "name",
            () -> {
              limits.takeSignIn(request.address());
              return signIn.withPassword(
                  form.text("name"), form.raw("password"), request.address());
            });
    return cookie == null ? login() : enter(cookie, form.text("next"));
  }

  private Response enter(String cookie, String next) {
    request.setCookie(Sessions.COOKIE, cookie, null);
    return PageRequest.redirect(next);
  }

  /**
   * Ends a sign-in made in a second tab. The first tab's script also reads it, to learn who is
   * signed in and to get their token for its form.
   */
  @GET
  @Path("signed-in")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response signedIn() {
    return request.show(new SignedIn(request.pageContext(Message.of("You are signed in"))));
  }

  @POST
  @Path("logout")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response signOut() {
    Optional<String> idToken = signIn.out(request.caller(), request.cookie(Sessions.COOKIE));
    if (idToken.isEmpty()) {
      return enter("", "/login");
    }
    request.setCookie(Sessions.COOKIE, "", null);
    URI end =
        throughProvider.signOut(idToken.get(), request.absolute(OidcClient.CALLBACK)).orElse(null);
    PageContext pageContext =
        new PageContext(
            request.language(),
            request.language().say(Message.of("You are signed out")),
            null,
            null,
            "",
            "",
            "/login",
            List.of());
    // This is not a redirect, because the content security policy stops a form from leading to
    // another host.
    return Response.fromResponse(request.show(new Leaving(pageContext, end)))
        .header("Refresh", end == null ? null : "0; url=" + end)
        .build();
  }

  @GET
  @Path("password")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response password() {
    return request.show(
        new Password(request.pageContext(Message.of("Change your password")), request.form()));
  }

  @POST
  @Path("password")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response changePassword() {
    Form form = request.form();
    if (!form.raw("next").equals(form.raw("again"))) {
      form.fault("again", Message.of("The two new passwords differ."));
      return password();
    }
    String cookie =
        form.attempt(
            "present",
            () ->
                signIn.changePassword(
                    request.caller(), form.raw("present"), form.raw("next"), request.address()));
    return cookie == null ? password() : enter(cookie, "/password?saved=true");
  }

  @GET
  @Path("language")
  @RequiresPermission(Permission.PUBLIC)
  public Response language() {
    request.setCookie(
        PageRequest.LANGUAGE,
        Language.find(request.form().text("to")).orElse(Language.EN).code(),
        Duration.ofDays(365));
    return PageRequest.redirect(request.form().text("next"));
  }
}

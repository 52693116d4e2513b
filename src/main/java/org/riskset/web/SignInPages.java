package org.riskset.web;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.access.Provider;
import org.riskset.access.ProviderSignIn;
import org.riskset.access.RateLimits;
import org.riskset.access.Sessions;
import org.riskset.access.SignIn;
import org.riskset.cohort.Message;
import org.riskset.language.Language;

/** Signing in and out, one's own password, and the language. */
@Page
@Path("/")
public class SignInPages {

  record Login(Frame page, Form form, boolean provider) implements TemplateInstance {}

  record Leaving(Frame page, @Nullable URI end) implements TemplateInstance {}

  record Password(Frame page, Form form) implements TemplateInstance {}

  private final Visit visit;
  private final SignIn signIn;
  private final Provider provider;
  private final RateLimits limits;

  private final ProviderSignIn throughProvider;

  SignInPages(
      Visit visit,
      SignIn signIn,
      Provider provider,
      ProviderSignIn throughProvider,
      RateLimits limits) {
    this.throughProvider = throughProvider;
    this.visit = visit;
    this.signIn = signIn;
    this.provider = provider;
    this.limits = limits;
  }

  @GET
  @Path("login")
  @Needs(Permission.PUBLIC)
  public Response login() {
    return visit.show(
        new Login(visit.frame(Message.of("Sign in")), visit.form(), provider.exists()));
  }

  @POST
  @Path("login")
  @Needs(Permission.PUBLIC)
  public Response signIn() {
    Form form = visit.form();
    String cookie =
        form.attempt(
            "name",
            () -> {
              limits.takeSignIn(visit.address());
              return signIn.withPassword(form.text("name"), form.raw("password"), visit.address());
            });
    return cookie == null ? login() : enter(cookie, form.text("next"));
  }

  private Response enter(String cookie, String next) {
    visit.setCookie(Sessions.COOKIE, cookie, null);
    return Visit.redirect(next);
  }

  @POST
  @Path("logout")
  @Needs(Permission.READ_RESULTS)
  public Response signOut() {
    Optional<String> idToken = signIn.out(visit.caller(), visit.cookie(Sessions.COOKIE));
    if (idToken.isEmpty()) {
      return enter("", "/login");
    }
    visit.setCookie(Sessions.COOKIE, "", null);
    URI end =
        throughProvider.signOut(idToken.get(), visit.absolute(Provider.CALLBACK)).orElse(null);
    Frame frame =
        new Frame(
            visit.language(),
            visit.language().say(Message.of("You are signed out")),
            null,
            null,
            "",
            "",
            "/login");
    // Not a redirect: the content security policy keeps a form from leading to another host.
    return Response.fromResponse(visit.show(new Leaving(frame, end)))
        .header("Refresh", end == null ? null : "0; url=" + end)
        .build();
  }

  @GET
  @Path("password")
  @Needs(Permission.READ_RESULTS)
  public Response password() {
    return visit.show(new Password(visit.frame(Message.of("Change your password")), visit.form()));
  }

  @POST
  @Path("password")
  @Needs(Permission.READ_RESULTS)
  public Response changePassword() {
    Form form = visit.form();
    if (!form.raw("next").equals(form.raw("again"))) {
      form.fault("again", Message.of("The two new passwords differ."));
      return password();
    }
    String cookie =
        form.attempt(
            "present",
            () ->
                signIn.changePassword(
                    visit.caller(), form.raw("present"), form.raw("next"), visit.address()));
    return cookie == null ? password() : enter(cookie, "/password?saved=true");
  }

  @GET
  @Path("language")
  @Needs(Permission.PUBLIC)
  public Response language() {
    visit.setCookie(
        Visit.LANGUAGE,
        Language.find(visit.form().text("to")).orElse(Language.EN).code(),
        Duration.ofDays(365));
    return Visit.redirect(visit.form().text("next"));
  }
}

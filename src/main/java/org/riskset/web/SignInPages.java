package org.riskset.web;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import java.time.Duration;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.access.Provider;
import org.riskset.access.RateLimits;
import org.riskset.access.Secrets;
import org.riskset.access.Sessions;
import org.riskset.access.SignIn;
import org.riskset.cohort.Message;
import org.riskset.cohort.Words;
import org.riskset.language.Language;

/** Signing in and out, one's own password, and the language. */
@Page
@Path("/")
public class SignInPages {
  private static final String PENDING = "riskset-provider";
  private static final String CALLBACK = "/login/provider/callback";

  record Login(Frame page, Form form, boolean provider) implements TemplateInstance {}

  record Password(Frame page, Form form) implements TemplateInstance {}

  private final Visit visit;
  private final SignIn signIn;
  private final Provider provider;
  private final RateLimits limits;

  SignInPages(Visit visit, SignIn signIn, Provider provider, RateLimits limits) {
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

  @GET
  @Path("login/provider")
  @Needs(Permission.PUBLIC)
  public Response toProvider() {
    limits.takeSignIn(visit.address());
    String secret = Secrets.random();
    URI address = provider.begin(secret, visit.absolute(CALLBACK));
    visit.setCookie(PENDING, secret, Duration.ofMinutes(10));
    return Response.seeOther(address).build();
  }

  @GET
  @Path(CALLBACK)
  @Needs(Permission.PUBLIC)
  public Response fromProvider() {
    String secret = visit.cookie(PENDING);
    visit.setCookie(PENDING, "", null);
    Provider.Person person =
        provider.finish(
            secret,
            visit.absolute(CALLBACK),
            visit.form().text("state"),
            visit.form().text("code"));
    return enter(signIn.throughProvider(person, visit.address()), "/");
  }

  @POST
  @Path("logout")
  @Needs(Permission.READ_RESULTS)
  public Response signOut() {
    signIn.out(visit.caller(), visit.cookie(Sessions.COOKIE));
    return enter("", "/login");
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
        Words.find(Language.class, visit.form().text("to")).orElse(Language.EN).code(),
        Duration.ofDays(365));
    return Visit.redirect(visit.form().text("next"));
  }
}

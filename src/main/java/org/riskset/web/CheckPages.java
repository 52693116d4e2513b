package org.riskset.web;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.check.CheckResult;
import org.riskset.check.Checks;
import org.riskset.check.DatabaseChecks;
import org.riskset.cohort.Message;
import org.riskset.log.ErasureLedger;
import org.riskset.mail.Mail;
import org.riskset.outside.Counterpart;
import org.riskset.outside.Settings;

/** The checks of the systems that Riskset relies on, their recent failures, and a test mail. */
@Page
@Path("/admin/check")
public class CheckPages {
  record Systems(
      Frame page,
      Form form,
      List<CheckResult> results,
      List<Counterpart.Failure> failures,
      boolean mail)
      implements TemplateInstance {}

  private final Visit visit;
  private final DataSource source;
  private final Settings settings;
  private final Mail mail;
  private final java.nio.file.Path data;
  private final ErasureLedger erasures;

  CheckPages(
      Visit visit,
      DataSource source,
      Settings settings,
      Mail mail,
      @ConfigProperty(name = "riskset.data-folder") java.nio.file.Path data,
      @ConfigProperty(name = "riskset.erasures-file") java.nio.file.Path erasures) {
    this.visit = visit;
    this.source = source;
    this.settings = settings;
    this.mail = mail;
    this.data = data;
    this.erasures = new ErasureLedger(erasures);
  }

  /**
   * Looking tries nothing: each try of a wrong mail password could count towards locking its
   * account.
   */
  @GET
  @Needs(Permission.MANAGE_SERVER)
  public Response systems() {
    return show(List.of());
  }

  @POST
  @Needs(Permission.MANAGE_SERVER)
  public Response check() {
    return show(
        Stream.concat(
                DatabaseChecks.of(source).stream(), Checks.of(settings, data, erasures).stream())
            .toList());
  }

  @POST
  @Path("mail")
  @Needs(Permission.MANAGE_SERVER)
  public Response testMail() {
    Form form = visit.form();
    Boolean sent =
        form.attempt(
            "recipient",
            () -> {
              mail.sendTest(form.text("recipient"), visit.language());
              return true;
            });
    return sent == null ? systems() : Visit.redirect("/admin/check?sent=true");
  }

  private Response show(List<CheckResult> results) {
    return visit.show(
        new Systems(
            visit.frame(Message.of("Systems")),
            visit.form(),
            results,
            Counterpart.recentFailures(),
            mail.isSetUp()));
  }
}

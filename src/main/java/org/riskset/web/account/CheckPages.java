package org.riskset.web.account;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.check.CheckResult;
import org.riskset.check.Checks;
import org.riskset.check.DatabaseChecks;
import org.riskset.log.erasure.ErasureLedger;
import org.riskset.mail.Mail;
import org.riskset.outside.ExternalSystem;
import org.riskset.outside.Settings;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/**
 * Pages that check the systems that Riskset relies on, list their recent failures, and send a test
 * e-mail.
 */
@Page
@Path("/admin/check")
public class CheckPages {
  record Systems(
      PageContext page,
      Form form,
      List<CheckResult> results,
      List<ExternalSystem.Failure> failures,
      boolean mail)
      implements TemplateInstance {}

  private final PageRequest request;
  private final DataSource source;
  private final Settings settings;
  private final Mail mail;
  private final java.nio.file.Path data;
  private final ErasureLedger erasures;

  CheckPages(
      PageRequest request,
      DataSource source,
      Settings settings,
      Mail mail,
      @ConfigProperty(name = "riskset.data-folder") java.nio.file.Path data,
      @ConfigProperty(name = "riskset.erasures-file") java.nio.file.Path erasures) {
    this.request = request;
    this.source = source;
    this.settings = settings;
    this.mail = mail;
    this.data = data;
    this.erasures = new ErasureLedger(erasures);
  }

  /**
   * Shows the page without running the checks, because each attempt with a wrong mail password
   * could count towards locking the mail account.
   */
  @GET
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response systems() {
    return show(List.of());
  }

  @POST
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response check() {
    return show(
        Stream.concat(
                DatabaseChecks.of(source).stream(), Checks.of(settings, data, erasures).stream())
            .toList());
  }

  @POST
  @Path("mail")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response testMail() {
    Form form = request.form();
    Boolean sent =
        form.attempt(
            "recipient",
            () -> {
              mail.sendTest(form.text("recipient"), request.language());
              return true;
            });
    return sent == null ? systems() : PageRequest.redirect("/admin/check?sent=true");
  }

  private Response show(List<CheckResult> results) {
    return request.show(
        new Systems(
            request.pageContext(Message.of("Systems")),
            request.form(),
            results,
            ExternalSystem.recentFailures(),
            mail.isSetUp()));
  }
}

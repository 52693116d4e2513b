package org.riskset.web.report;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import org.jboss.resteasy.reactive.server.multipart.FormValue;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.report.institution.Institution;
import org.riskset.report.institution.Institutions;
import org.riskset.report.institution.Logo;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** The page on which an administrator gives the name and logo that head each edition. */
@Page
@Path("/admin/institution")
public class InstitutionPages {
  record Letterhead(PageContext page, Form form, @Nullable Logo logo, String limits)
      implements TemplateInstance {}

  private final PageRequest request;
  private final Institutions institutions;

  InstitutionPages(PageRequest request, Institutions institutions) {
    this.request = request;
    this.institutions = institutions;
  }

  @GET
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response show() {
    Institution institution = institutions.current();
    request.form().suggest("name", institution.name());
    Message limits =
        Message.of(
            "A PNG or a JPEG, of up to %s MB and %s pixels a side.",
            Logo.MOST_BYTES >> 20, Logo.MOST_PIXELS_A_SIDE);
    return request.show(
        new Letterhead(
            request.pageContext(Message.of("Name and logo of the institution")),
            request.form(),
            institution.logo(),
            request.language().say(limits)));
  }

  @POST
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response save() {
    Form form = request.form();
    Logo sent =
        form.attempt("logo", () -> form.file("logo").map(InstitutionPages::read).orElse(null));
    if (!form.hasErrors()) {
      form.attempt(
          "name",
          () ->
              institutions.change(
                  request.caller(),
                  before ->
                      new Institution(
                          before.key(),
                          form.text("name"),
                          sent != null || form.has("remove") ? sent : before.logo())));
    }
    return form.hasErrors() ? show() : PageRequest.redirect("/admin/institution?saved=true");
  }

  private static Logo read(FormValue file) {
    try (InputStream in = file.getFileItem().getInputStream()) {
      return Logo.read(in);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}

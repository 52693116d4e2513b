package org.riskset.web.cohort;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.json.DefinitionJson;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Defining a cohort by form, and amending one. */
@Page
@Path("/")
public class CohortPages {
  record Define(PageContext page, Form form, DefinitionForm fields) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;

  CohortPages(PageRequest request, EventLog log) {
    this.request = request;
    this.log = log;
  }

  private DefinitionForm fields() {
    return new DefinitionForm(request.form(), request.language());
  }

  @GET
  @Path("new")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response blank() {
    return request.show(
        new Define(request.pageContext(Message.of("New cohort")), request.form(), fields()));
  }

  @POST
  @Path("new")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response create() {

    return save(definition -> log.create(definition, request.caller().name()), "/import")
        .orElseGet(this::blank);
  }

  @GET
  @Path("cohorts/{cohort}/settings")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response settings(String cohort) {
    Head head = log.head(cohort);
    if (request.isGet()) {
      fields().fill(DefinitionJson.write(head.definition()));
      request.form().set("basedOn", "" + head.position());
    }
    return request.show(
        new Define(
            request.pageContext(Message.of("Settings"), head, "settings"),
            request.form(),
            fields()));
  }

  @POST
  @Path("cohorts/{cohort}/settings")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response amend(String cohort) {
    request.form().set("id", cohort);
    String sent = request.form().text("basedOn");
    Long basedOn = sent.matches("\\d{1,18}") ? Long.valueOf(sent) : null;
    return save(
            definition -> log.amend(definition, basedOn, request.caller().name()),
            "/settings?saved=true")
        .orElseGet(() -> settings(cohort));
  }

  private Optional<Response> save(Consumer<Definition> store, String next) {
    Supplier<Response> work =
        () -> {
          Definition definition = fields().read();
          store.accept(definition);
          return PageRequest.redirect("/cohorts/" + definition.id() + next);
        };
    return request.form().has("add")
        ? Optional.empty()
        : Optional.ofNullable(request.form().attempt("", work));
  }
}

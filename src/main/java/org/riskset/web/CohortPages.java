package org.riskset.web;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Message;
import org.riskset.log.DefinitionJson;
import org.riskset.log.EventLog;
import org.riskset.log.Head;

/** Defining a cohort by form, and amending one. */
@Page
@Path("/")
public class CohortPages {
  record Define(Frame page, Form form, DefinitionForm fields) implements TemplateInstance {}

  private final Visit visit;
  private final EventLog log;

  CohortPages(Visit visit, EventLog log) {
    this.visit = visit;
    this.log = log;
  }

  private DefinitionForm fields() {
    return new DefinitionForm(visit.form(), visit.language());
  }

  @GET
  @Path("new")
  @Needs(Permission.MANAGE_SERVER)
  public Response blank() {
    return visit.show(new Define(visit.frame(Message.of("New cohort")), visit.form(), fields()));
  }

  @POST
  @Path("new")
  @Needs(Permission.MANAGE_SERVER)
  public Response create() {

    return save(definition -> log.create(definition, visit.caller().name()), "/import")
        .orElseGet(this::blank);
  }

  @GET
  @Path("cohorts/{cohort}/settings")
  @Needs(Permission.MANAGE_COHORT)
  public Response settings(String cohort) {
    Head head = log.head(cohort);
    if (visit.isGet()) {
      fields().fill(DefinitionJson.write(head.definition()));
      visit.form().set("basedOn", "" + head.position());
    }
    return visit.show(
        new Define(visit.frame(Message.of("Settings"), head, "settings"), visit.form(), fields()));
  }

  @POST
  @Path("cohorts/{cohort}/settings")
  @Needs(Permission.MANAGE_COHORT)
  public Response amend(String cohort) {
    visit.form().set("id", cohort);
    String sent = visit.form().text("basedOn");
    Long basedOn = sent.matches("\\d{1,18}") ? Long.valueOf(sent) : null;
    return save(
            definition -> log.amend(definition, basedOn, visit.caller().name()),
            "/settings?saved=true")
        .orElseGet(() -> settings(cohort));
  }

  private Optional<Response> save(Consumer<Definition> store, String next) {
    Supplier<Response> work =
        () -> {
          Definition definition = fields().read();
          store.accept(definition);
          return Visit.redirect("/cohorts/" + definition.id() + next);
        };
    return visit.form().has("add")
        ? Optional.empty()
        : Optional.ofNullable(visit.form().attempt("", work));
  }
}

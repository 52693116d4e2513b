package org.riskset.web.cohort;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Designing a cohort, and amending one. */
@Page
@Path("/")
public class CohortPages {
  /** The page offers {@code templates}, and a file, only until a design is begun. */
  record Define(
      PageContext page,
      Form form,
      String action,
      DefinitionForm fields,
      DraftView draft,
      List<CohortTemplate.Offer> templates,
      @Nullable DesignPreview preview)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;

  CohortPages(PageRequest request, EventLog log) {
    this.request = request;
    this.log = log;
  }

  @GET
  @Path("new")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response blank() {
    Form form = request.form();
    Optional<CohortTemplate> template = Words.find(CohortTemplate.class, form.text("template"));
    if (template.isPresent()) {
      new DraftJson(form, template.get().definition(request.language())).fill();
    } else {
      form.set(Part.COVARIATES.key(), "1");
      form.set(Part.OUTCOMES.key(), "1");
    }
    return show(null, "", null);
  }

  @POST
  @Path("new")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response create() {
    return submit(null);
  }

  @GET
  @Path("cohorts/{cohort}/settings")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response settings(String cohort) {
    Head head = log.head(cohort);
    controls(head).fill();
    request.form().set("basedOn", "" + head.position());
    return show(head, "", null);
  }

  @POST
  @Path("cohorts/{cohort}/settings")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response amend(String cohort) {
    request.form().set("id", cohort);
    return submit(log.head(cohort));
  }

  private DraftJson controls(@Nullable Head head) {
    return new DraftJson(
        request.form(), head == null ? Json.object() : DefinitionJson.write(head.definition()));
  }

  /** Answers any of the designer's buttons. A new cohort has no head. */
  private Response submit(@Nullable Head head) {
    Form form = request.form();
    Draft draft = new Draft(form);
    DraftJson controls = controls(head);
    controls.complete();
    draft.settle();
    if (draft.isBeingEdited()) {
      return show(head, draft.edit().orElse(""), null);
    }
    ObjectNode json = controls.read();
    FaultFinder finder = new FaultFinder(draft, json);
    Definition definition = form.hasErrors() ? null : checked(json, finder);
    if (definition == null) {
      return show(head, "", null);
    }
    try {
      if (!form.has("preview")) {
        return save(head, definition);
      }
      if (head != null && head.patients() > 0) {
        DefinitionRules.checkAmendment(head.definition(), definition);
      }
      return show(head, "", definition);
    } catch (Refusal refusal) {
      fault(
          head == null ? "id" : finder.inAmendment(head.definition(), controls, refusal).orElse(""),
          refusal);
      return show(head, "", null);
    }
  }

  /** Returns the definition if it is valid. Otherwise it records the errors. */
  private @Nullable Definition checked(ObjectNode json, FaultFinder finder) {
    try {
      Definition definition = DefinitionJson.read(json);
      DefinitionRules.check(definition);
      return definition;
    } catch (Refusal refusal) {
      Map<String, Refusal> faults = finder.inDefinition();
      (faults.isEmpty() ? Map.of("", refusal) : faults).forEach(this::fault);
      return null;
    }
  }

  private void fault(String control, Refusal refusal) {
    request.form().fault(control, control.isEmpty() ? refusal.detail() : cause(refusal.detail()));
    request.form().noteRefusal(refusal);
  }

  /** Drops the name of the item from a refusal, since it is shown in that item's row. */
  private static Message cause(Message detail) {
    return detail.template().equals("%s: %s") && detail.arguments().get(1) instanceof Message inner
        ? inner
        : detail;
  }

  private Response save(@Nullable Head head, Definition definition) {
    String path = "/cohorts/" + definition.id();
    if (head == null) {
      log.create(definition, request.caller().name());
      boolean enrolsByHand = !definition.protocol().identifiers().isEmpty();
      return PageRequest.redirect(path + (enrolsByHand ? "/patients" : "/import"));
    }
    String sent = request.form().text("basedOn");
    log.amend(
        definition, sent.matches("\\d{1,18}") ? Long.valueOf(sent) : null, request.caller().name());
    return PageRequest.redirect(path + "/settings?saved=true");
  }

  private Response show(@Nullable Head head, String chosenRow, @Nullable Definition previewed) {
    Form form = request.form();
    Language language = request.language();
    boolean begun = head != null || !request.isGet() || form.has("template");
    return request.show(
        new Define(
            head == null
                ? request.pageContext(Message.of("New cohort"))
                : request.pageContext(Message.of("Settings"), head, "settings"),
            form,
            head == null ? "/new" : "/cohorts/" + head.id() + "/settings",
            new DefinitionForm(form, language),
            new DraftView(form, language, chosenRow, head != null && head.patients() > 0),
            begun
                ? List.of()
                : Stream.of(CohortTemplate.values()).map(each -> each.offer(language)).toList(),
            previewed == null
                ? null
                : new DesignPreview(previewed, language, previewed.today(Instant.now()))));
  }
}

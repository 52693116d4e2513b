package org.riskset.web.account;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Account;
import org.riskset.access.Caller;
import org.riskset.access.Grant;
import org.riskset.access.Permission;
import org.riskset.access.Role;
import org.riskset.access.account.Accounts;
import org.riskset.access.audit.AccessRecord;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;
import org.riskset.log.read.Cohorts;
import org.riskset.log.store.Sites;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Pages for users, tokens and the access record. */
@Page
@Path("/admin")
public class AdminPages {
  private static final int PAGE = 100;

  record People(
      PageContext page,
      Form form,
      List<Account> accounts,
      @Nullable Account edited,
      List<Field> grant,
      String token)
      implements TemplateInstance {}

  record Access(
      PageContext page,
      Form form,
      List<Choice> actions,
      List<AccessRecord.Entry> entries,
      String older)
      implements TemplateInstance {}

  private final PageRequest request;
  private final Accounts accounts;
  private final AccessRecord record;
  private final Cohorts cohorts;

  AdminPages(PageRequest request, Accounts accounts, AccessRecord record, Cohorts cohorts) {
    this.request = request;
    this.accounts = accounts;
    this.record = record;
    this.cohorts = cohorts;
  }

  @GET
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response people() {
    return people("");
  }

  private Response people(String token) {
    Form form = request.form();
    Language language = request.language();
    Account edited = form.has("edit") ? accounts.user(form.text("edit")) : null;
    if (edited != null && request.isGet()) {
      form.set("role", Words.of(edited.grant().role()));
      form.set("cohorts", edited.grant().cohorts());
      form.set("sites", String.join("\n", edited.grant().sites().names()));
      form.set("disabled", "" + edited.disabled());
    }
    Stream<String> ids =
        Stream.concat(cohorts.sizes().stream().map(Cohorts.Size::id), form.all("cohorts").stream());
    List<Field> grant =
        List.of(
            form.field("role", language.word("role"))
                .as("select", Choice.words(language, Words.all(Role.class))),
            form.field("cohorts", language.say(Message.of("Cohorts")))
                .as("checks", ids.distinct().map(Choice::of).toList())
                .hinted(
                    language.say(
                        Message.of(
                            "If none is chosen, an administrator has every cohort, and anyone else has none."))),
            form.field("sites", language.word("sites"))
                .as("textarea")
                .hinted(language.say(Message.of("One on each line. With none, all are open."))));
    return request.show(
        new People(
            request.pageContext(Message.of("People and tokens")),
            form,
            accounts.all(),
            edited,
            grant,
            token));
  }

  @POST
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response change() {
    String token = request.form().attempt("", this::apply);
    return token == null
        ? people("")
        : token.isEmpty() ? PageRequest.redirect("/admin?saved=true") : people(token);
  }

  /**
   * Applies the form's change. Returns the secret if it issued a token, and otherwise an empty
   * string.
   */
  private String apply() {
    Form form = request.form();
    Caller by = request.caller();
    Set<String> sites =
        form.text("sites")
            .lines()
            .map(String::strip)
            .filter(site -> !site.isEmpty())
            .collect(Collectors.toSet());
    Grant grant =
        new Grant(
            Words.find(Role.class, form.text("role")).orElse(Role.VIEWER),
            form.all("cohorts"),
            new Sites(sites));
    if (form.has("revoke")) {
      accounts.revoke(by, form.text("revoke"));
    } else if (form.has("edit")) {
      accounts.changeUser(
          by,
          form.text("edit"),
          grant,
          form.has("role"),
          form.text("disabled").equals("true"),
          form.has("password") ? form.raw("password") : null);
    } else if (form.text("type").equals("token")) {
      return accounts.issue(by, form.text("name"), grant, day("expires", 1)).token();
    } else {
      accounts.createUser(by, form.text("name"), form.raw("password"), grant);
    }
    return "";
  }

  private @Nullable Instant day(String field, int later) {
    return request.form().has(field)
        ? Ticks.toDate(Clock.DATE.parse(request.form().text(field)))
            .plusDays(later)
            .atStartOfDay(ZoneOffset.UTC)
            .toInstant()
        : null;
  }

  @GET
  @Path("access")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response access() {
    Form form = request.form();
    Function<String, @Nullable String> text = name -> form.has(name) ? form.text(name) : null;
    Long before =
        form.text("before").matches("\\d{1,18}") ? Long.valueOf(form.text("before")) : null;
    Supplier<List<AccessRecord.Entry>> search =
        () ->
            record.search(
                new AccessRecord.Search(
                    text.apply("who"),
                    Words.find(AccessRecord.Action.class, form.text("action")).orElse(null),
                    text.apply("cohort"),
                    text.apply("patient"),
                    day("since", 0),
                    day("until", 1),
                    before,
                    PAGE));
    List<AccessRecord.Entry> entries = requireNonNullElse(form.attempt("", search), List.of());
    Map<String, List<String>> next = request.query();
    next.put("before", entries.stream().skip(PAGE - 1).map(entry -> "" + entry.id()).toList());
    List<Choice> actions =
        Choice.optional("", Choice.words(request.language(), Words.all(AccessRecord.Action.class)));
    return request.show(
        new Access(
            request.pageContext(Message.of("Record of access")),
            form,
            actions,
            entries,
            entries.size() < PAGE ? "" : Arguments.write(next)));
  }
}

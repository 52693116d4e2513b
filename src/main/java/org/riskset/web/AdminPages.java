package org.riskset.web;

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
import org.riskset.access.AccessRecord;
import org.riskset.access.Account;
import org.riskset.access.Accounts;
import org.riskset.access.Caller;
import org.riskset.access.Grant;
import org.riskset.access.Needs;
import org.riskset.access.Permission;
import org.riskset.access.Role;
import org.riskset.cohort.Clock;
import org.riskset.cohort.Message;
import org.riskset.cohort.Ticks;
import org.riskset.cohort.Words;
import org.riskset.language.Language;
import org.riskset.log.Cohorts;
import org.riskset.log.Sites;
import org.riskset.web.Field.Choice;

/** People, tokens, and the record of access. */
@Page
@Path("/admin")
public class AdminPages {
  private static final int PAGE = 100;

  record People(
      Frame page,
      Form form,
      List<Account> accounts,
      @Nullable Account edited,
      List<Field> grant,
      String token)
      implements TemplateInstance {}

  record Access(
      Frame page, Form form, List<Choice> actions, List<AccessRecord.Entry> entries, String older)
      implements TemplateInstance {}

  private final Visit visit;
  private final Accounts accounts;
  private final AccessRecord record;
  private final Cohorts cohorts;

  AdminPages(Visit visit, Accounts accounts, AccessRecord record, Cohorts cohorts) {
    this.visit = visit;
    this.accounts = accounts;
    this.record = record;
    this.cohorts = cohorts;
  }

  @GET
  @Needs(Permission.MANAGE_SERVER)
  public Response people() {
    return people("");
  }

  private Response people(String token) {
    Form form = visit.form();
    Language language = visit.language();
    Account edited = form.has("edit") ? accounts.user(form.text("edit")) : null;
    if (edited != null && visit.isGet()) {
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
                            "With none, an administrator has them all, and anyone else none."))),
            form.field("sites", language.word("sites"))
                .as("textarea")
                .hinted(language.say(Message.of("One on each line. With none, all are open."))));
    return visit.show(
        new People(
            visit.frame(Message.of("People and tokens")),
            form,
            accounts.all(),
            edited,
            grant,
            token));
  }

  @POST
  @Needs(Permission.MANAGE_SERVER)
  public Response change() {
    String token = visit.form().attempt("", this::apply);
    return token == null
        ? people("")
        : token.isEmpty() ? Visit.redirect("/admin?saved=true") : people(token);
  }

  /** Gives a new token's secret, or else a blank. */
  private String apply() {
    Form form = visit.form();
    Caller by = visit.caller();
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
    return visit.form().has(field)
        ? Ticks.toDate(Clock.DATE.parse(visit.form().text(field)))
            .plusDays(later)
            .atStartOfDay(ZoneOffset.UTC)
            .toInstant()
        : null;
  }

  @GET
  @Path("access")
  @Needs(Permission.MANAGE_SERVER)
  public Response access() {
    Form form = visit.form();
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
    Map<String, List<String>> next = visit.query();
    next.put("before", entries.stream().skip(PAGE - 1).map(entry -> "" + entry.id()).toList());
    List<Choice> actions =
        Choice.optional("", Choice.words(visit.language(), Words.all(AccessRecord.Action.class)));
    return visit.show(
        new Access(
            visit.frame(Message.of("Record of access")),
            form,
            actions,
            entries,
            entries.size() < PAGE ? "" : QuestionForm.encode(next)));
  }
}

package org.riskset.api;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Account;
import org.riskset.access.Grant;
import org.riskset.access.Permission;
import org.riskset.access.Role;
import org.riskset.access.account.Accounts;
import org.riskset.access.audit.AccessRecord;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.cohort.time.Instants;
import org.riskset.json.Fields;
import org.riskset.log.store.Sites;
import org.riskset.result.Results;

/** Routes for tokens, users and the access record. */
@Path("/api/v1")
public class AccountResource {
  private static final Parameter<String> WHO =
      Parameter.text("who", Message.of("The name of a person or a token."));
  private static final Parameter<AccessRecord.Action> ACTION =
      Parameter.choice("action", AccessRecord.Action.class, Message.of("What they did."));
  private static final Parameter<String> COHORT =
      Parameter.text("cohort", Message.of("Only this cohort."));
  private static final Parameter<Instant> SINCE =
      Parameter.of("since", Parameter.Form.TEXT, Instants::parse, Message.of("From this instant."));
  private static final Parameter<Instant> UNTIL =
      Parameter.of(
          "until", Parameter.Form.TEXT, Instants::parse, Message.of("Before this instant."));
  private static final Parameter<Long> BEFORE =
      Parameter.whole(
          "before",
          1,
          999_999_999_999_999L,
          Message.of("For the next page, the id of the last entry."));
  private static final Parameter<Long> LIMIT =
      Parameter.whole("limit", 1, 1000, Message.of("The most entries to give.")).orElse("100");
  static final List<Parameter<?>> SEARCH =
      List.of(WHO, ACTION, COHORT, EventResource.PATIENT, SINCE, UNTIL, BEFORE, LIMIT);

  record AccountJson(
      String id,
      String name,
      Account.Kind kind,
      Role role,
      List<String> cohorts,
      Set<String> sites,
      Account.@Nullable RoleSource roleFrom,
      boolean disabled,
      Instant createdAt,
      @Nullable Instant expiresAt) {
    static AccountJson of(Account account) {
      Grant grant = account.grant();
      return new AccountJson(
          account.id(),
          account.name(),
          account.kind(),
          grant.role(),
          grant.cohorts(),
          grant.sites().names(),
          account.roleFrom(),
          account.disabled(),
          account.createdAt(),
          account.expiresAt());
    }
  }

  record IssuedToken(@JsonUnwrapped AccountJson account, String token) {}

  record TokenList(List<AccountJson> tokens) {}

  record UserList(List<AccountJson> users) {}

  record EntryList(List<AccessRecord.Entry> entries) {}

  private final Accounts accounts;
  private final AccessRecord record;
  private final CurrentCaller current;

  AccountResource(Accounts accounts, AccessRecord record, CurrentCaller current) {
    this.accounts = accounts;
    this.record = record;
    this.current = current;
  }

  @POST
  @Path("tokens")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response issue(HttpServerRequest request, InputStream body) {
    Fields fields = fields(request, body).only("name", "role", "cohorts", "sites", "expiresAt");
    Instant expiresAt =
        fields.optional("expiresAt", fields::text).map(Instants::parse).orElse(null);
    Accounts.Issued issued =
        accounts.issue(current.caller(), fields.text("name"), grant(fields), expiresAt);
    return created(new IssuedToken(AccountJson.of(issued.account()), issued.token()));
  }

  @GET
  @Path("tokens")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public JsonNode tokens(HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(new TokenList(list(true)));
  }

  @DELETE
  @Path("tokens/{id}")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public void revoke(String id, HttpServerRequest request) {
    Requests.takesNone(request);
    accounts.revoke(current.caller(), id);
  }

  @POST
  @Path("users")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public Response createUser(HttpServerRequest request, InputStream body) {
    Fields fields = fields(request, body).only("name", "password", "role", "cohorts", "sites");
    return created(
        AccountJson.of(
            accounts.createUser(
                current.caller(), fields.text("name"), fields.text("password"), grant(fields))));
  }

  @GET
  @Path("users")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public JsonNode users(HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(new UserList(list(false)));
  }

  /**
   * Changes a user. Omitted fields keep their values, so that changing a password cannot widen a
   * grant.
   */
  @PUT
  @Path("users/{id}")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public JsonNode changeUser(String id, HttpServerRequest request, InputStream body) {
    Fields given = fields(request, body).only("password", "role", "cohorts", "sites", "disabled");
    ObjectNode merged = (ObjectNode) Results.tree(AccountJson.of(accounts.user(id)));
    given.names().stream().filter(given::has).forEach(name -> merged.set(name, given.node(name)));
    Fields fields = Fields.of(merged, "An account");
    Account changed =
        accounts.changeUser(
            current.caller(),
            id,
            grant(fields),
            given.has("role"),
            fields.flag("disabled"),
            fields.textOrNull("password"));
    return Results.tree(AccountJson.of(changed));
  }

  @GET
  @Path("access")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public JsonNode search(HttpServerRequest request) {
    Arguments given = new Arguments(SEARCH, Requests.query(request));
    AccessRecord.Search search =
        new AccessRecord.Search(
            given.find(WHO).orElse(null),
            given.find(ACTION).orElse(null),
            given.find(COHORT).orElse(null),
            given.find(EventResource.PATIENT).orElse(null),
            given.find(SINCE).orElse(null),
            given.find(UNTIL).orElse(null),
            given.find(BEFORE).orElse(null),
            given.get(LIMIT).intValue());
    return Results.tree(new EntryList(record.search(search)));
  }

  private static Fields fields(HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    return Fields.of(Requests.json(body), "An account");
  }

  private static Grant grant(Fields fields) {
    return new Grant(
        fields.choice("role", Role.class),
        fields.texts("cohorts"),
        new Sites(Set.copyOf(fields.texts("sites"))));
  }

  private static Response created(Record body) {
    return Response.status(Response.Status.CREATED)
        .type(MediaType.APPLICATION_JSON)
        .entity(Results.tree(body))
        .build();
  }

  private List<AccountJson> list(boolean tokens) {
    return accounts.all().stream()
        .filter(account -> (account.kind() == Account.Kind.TOKEN) == tokens)
        .map(AccountJson::of)
        .toList();
  }
}

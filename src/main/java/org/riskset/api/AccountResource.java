package org.riskset.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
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
import java.util.Objects;
import java.util.Set;
import org.riskset.access.Account;
import org.riskset.access.Grant;
import org.riskset.access.Permission;
import org.riskset.access.account.Accounts;
import org.riskset.access.audit.AccessRecord;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Instants;
import org.riskset.json.Fields;
import org.riskset.json.Json;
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
    return created(describe(issued.account()).put("token", issued.token()));
  }

  @GET
  @Path("tokens")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public ObjectNode tokens(HttpServerRequest request) {
    return list(request, "tokens", true);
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
        describe(
            accounts.createUser(
                current.caller(), fields.text("name"), fields.text("password"), grant(fields))));
  }

  @GET
  @Path("users")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public ObjectNode users(HttpServerRequest request) {
    return list(request, "users", false);
  }

  /**
   * Changes a user. Omitted fields keep their values, so that changing a password cannot widen a
   * grant.
   */
  @PUT
  @Path("users/{id}")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public ObjectNode changeUser(String id, HttpServerRequest request, InputStream body) {
    Fields given = fields(request, body).only("password", "role", "cohorts", "sites", "disabled");
    ObjectNode merged = describe(accounts.user(id));
    given.names().stream().filter(given::has).forEach(name -> merged.set(name, given.node(name)));
    Fields fields = Fields.of(merged, "An account");
    return describe(
        accounts.changeUser(
            current.caller(),
            id,
            grant(fields),
            given.has("role"),
            fields.flag("disabled"),
            fields.textOrNull("password")));
  }

  @GET
  @Path("access")
  @RequiresPermission(Permission.MANAGE_SERVER)
  public ObjectNode search(HttpServerRequest request) {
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
    return Json.object().set("entries", Results.tree(record.search(search)));
  }

  private static Fields fields(HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    return Fields.of(Requests.json(body), "An account");
  }

  private static Grant grant(Fields fields) {
    return new Grant(
        fields.choice("role", org.riskset.access.Role.class),
        fields.texts("cohorts"),
        new Sites(Set.copyOf(fields.texts("sites"))));
  }

  private static Response created(ObjectNode json) {
    return Response.status(Response.Status.CREATED)
        .type(MediaType.APPLICATION_JSON)
        .entity(json)
        .build();
  }

  private ObjectNode list(HttpServerRequest request, String field, boolean tokens) {
    Requests.takesNone(request);
    ObjectNode json = Json.object();
    ArrayNode list = json.putArray(field);
    accounts.all().stream()
        .filter(account -> (account.kind() == Account.Kind.TOKEN) == tokens)
        .forEach(account -> list.add(describe(account)));
    return json;
  }

  private static ObjectNode describe(Account account) {
    ObjectNode json =
        Json.object()
            .put("id", account.id())
            .put("name", account.name())
            .put("kind", Words.of(account.kind()));
    json.put("role", Words.of(account.grant().role()));
    account.grant().cohorts().forEach(json.putArray("cohorts")::add);
    account.grant().sites().names().forEach(json.putArray("sites")::add);
    json.put("roleFrom", account.roleFrom() == null ? null : Words.of(account.roleFrom()));
    return json.put("disabled", account.disabled())
        .put("createdAt", account.createdAt().toString())
        .put("expiresAt", Objects.toString(account.expiresAt(), null));
  }
}

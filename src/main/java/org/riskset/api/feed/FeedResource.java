package org.riskset.api.feed;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.feed.FeedRuns;
import org.riskset.feed.Feeds;
import org.riskset.feed.definition.Feed;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.watch.FeedStatus;
import org.riskset.feed.watch.Trouble;
import org.riskset.feed.watch.TroubleNotices;
import org.riskset.json.Fields;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.notice.Notices;
import org.riskset.result.Results;

/** Routes that define feeds and say how they stand. */
@Path("/api/v1/cohorts/{cohort}/feeds")
public class FeedResource {
  /** What a feed's description has besides its settings. A client may send these back. */
  private static final List<String> STATE =
      List.of(
          "paused",
          "revision",
          "owner",
          "nextDue",
          "arrivedAt",
          "silentAt",
          "troubles",
          "lastRun",
          "notices",
          "warnings");

  record FeedList(long position, List<ObjectNode> feeds) {}

  /** {@code lastRun} is null for a caller who may not see runs. */
  record State(
      boolean paused,
      String revision,
      @Nullable String owner,
      @Nullable Instant nextDue,
      @Nullable Instant arrivedAt,
      @Nullable Instant silentAt,
      List<Trouble> troubles,
      @Nullable FeedRun lastRun,
      List<Notices.Notice> notices,
      List<String> warnings) {}

  private final EventLog log;
  private final Feeds feeds;
  private final FeedRuns runs;
  private final TroubleNotices notices;
  private final CurrentCaller current;

  FeedResource(
      EventLog log, Feeds feeds, FeedRuns runs, TroubleNotices notices, CurrentCaller current) {
    this.log = log;
    this.feeds = feeds;
    this.runs = runs;
    this.notices = notices;
    this.current = current;
  }

  @GET
  @RequiresPermission(Permission.RECORD)
  public JsonNode list(String cohort, HttpServerRequest request) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    return Results.tree(
        new FeedList(head.position(), feeds.all(head).stream().map(this::describe).toList()));
  }

  @POST
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response define(String cohort, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    JsonNode json = Requests.json(body);
    Fields fields = fields(json);
    ObjectNode settings = settings(json);
    if (!fields.has("id")) {
      settings.put("id", feeds.freeId(head, fields.text("source")));
    }
    if (!fields.has("recipients")) {
      settings.set("recipients", Results.tree(Feeds.defaultRecipients(current.caller())));
    }
    boolean paused = fields.optional("paused", fields::flag).orElse(false);
    FeedStatus defined = feeds.define(current.caller(), head, Feed.read(settings), paused);
    return Response.status(Response.Status.CREATED)
        .header(HttpHeaders.LOCATION, "/api/v1" + defined.filed().path())
        .type(MediaType.APPLICATION_JSON)
        .entity(describe(defined))
        .build();
  }

  private static Fields fields(JsonNode json) {
    return Fields.of(json, "A feed")
        .only(Stream.concat(Feed.FIELDS.stream(), STATE.stream()).toList());
  }

  private static ObjectNode settings(JsonNode json) {
    return ((ObjectNode) json).deepCopy().retain(Feed.FIELDS);
  }

  @GET
  @Path("{feed}")
  @RequiresPermission(Permission.RECORD)
  public ObjectNode read(String cohort, String feed, HttpServerRequest request) {
    Requests.takesNone(request);
    return describe(feeds.named(log.head(cohort), feed));
  }

  /** Changes only the fields that the body has. One with only {@code paused} keeps the owner. */
  @PUT
  @Path("{feed}")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public ObjectNode change(
      String cohort, String feed, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Head head = log.head(cohort);
    JsonNode json = Requests.json(body);
    Fields fields = fields(json);
    ObjectNode settings = settings(json);
    Optional<Boolean> paused = fields.optional("paused", fields::flag);
    if (paused.isEmpty() || !settings.isEmpty()) {
      feeds.change(
          current.caller(),
          head,
          feed,
          fields.textOrNull("revision"),
          before -> Feed.read(before.json().setAll(settings)));
    }
    paused.ifPresent(wanted -> feeds.setPaused(current.caller(), head, feed, wanted));
    return describe(feeds.named(head, feed));
  }

  @DELETE
  @Path("{feed}")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response delete(String cohort, String feed, HttpServerRequest request) {
    Requests.takesNone(request);
    feeds.delete(current.caller(), log.head(cohort), feed);
    return Response.noContent().build();
  }

  private ObjectNode describe(FeedStatus status) {
    FiledFeed filed = status.filed();
    State state =
        new State(
            filed.paused(),
            filed.feed().revision(),
            status.owner() == null ? null : status.owner().name(),
            status.nextRun(),
            filed.arrivedAt(),
            filed.silentAt(),
            status.troubles(),
            runs.last(current.caller(), filed).orElse(null),
            notices.of(filed),
            feeds.cautions(filed.feed()).stream().map(Message::toString).toList());
    return filed.feed().json().setAll((ObjectNode) Results.tree(state));
  }
}

package org.riskset.api.feed;

import com.fasterxml.jackson.databind.JsonNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.Response;
import java.io.InputStream;
import java.util.List;
import org.riskset.access.Permission;
import org.riskset.access.http.CurrentCaller;
import org.riskset.access.http.RequiresPermission;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.Parameter;
import org.riskset.api.http.Requests;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.feed.FeedRuns;
import org.riskset.feed.Feeds;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.ReceivedFile;
import org.riskset.feed.store.RunTable;
import org.riskset.feed.watch.FeedStatus;
import org.riskset.intake.result.ProblemTable;
import org.riskset.json.Fields;
import org.riskset.log.append.EventLog;
import org.riskset.render.text.Output;
import org.riskset.result.Results;

/** Routes for a feed's runs, and for the files that they received. */
@Path("/api/v1/cohorts/{cohort}/feeds")
public class RunResource {
  private static final Parameter<Boolean> DRY_RUN =
      Parameter.flag("dryRun", Message.of("Report, and store nothing."));
  private static final Parameter<Boolean> RETRY =
      Parameter.flag("retry", Message.of("Also take the files that nobody has dealt with."));

  public static final List<Parameter<?>> RUN_PARAMETERS = List.of(DRY_RUN, RETRY);
  public static final List<Parameter<?>> FILE_PARAMETERS = List.of(Output.FORMAT, Output.LOCALE);

  record RunList(List<FeedRun> runs) {}

  record FileList(List<ReceivedFile> files) {}

  private final EventLog log;
  private final Feeds feeds;
  private final FeedRuns runs;
  private final CurrentCaller current;

  RunResource(EventLog log, Feeds feeds, FeedRuns runs, CurrentCaller current) {
    this.log = log;
    this.feeds = feeds;
    this.runs = runs;
    this.current = current;
  }

  private FiledFeed filed(String cohort, String feed) {
    return feeds.named(log.head(cohort), feed).filed();
  }

  @POST
  @Path("{feed}/runs")
  @RequiresPermission(Permission.RECORD)
  public Response start(String cohort, String feed, HttpServerRequest request, InputStream body) {
    Arguments arguments = new Arguments(RUN_PARAMETERS, Requests.query(request));
    // A dryRun in the body must not be mistaken for a real run.
    Fields.of(Requests.optionalJson(body), "A run").only();
    FeedStatus status = feeds.named(log.head(cohort), feed);
    FeedRun run =
        runs.request(current.caller(), status, arguments.get(DRY_RUN), arguments.get(RETRY));
    return Response.accepted(Results.tree(run))
        .type(MediaType.APPLICATION_JSON)
        .header(HttpHeaders.LOCATION, "/api/v1" + status.filed().path() + "/runs/" + run.number())
        .build();
  }

  @GET
  @Path("{feed}/runs")
  @RequiresPermission(Permission.RECORD)
  public JsonNode list(String cohort, String feed, HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(
        new RunList(runs.latest(current.caller(), filed(cohort, feed), RunTable.MOST_KEPT)));
  }

  @GET
  @Path("{feed}/runs/{run: \\d+}")
  @RequiresPermission(Permission.RECORD)
  public JsonNode run(String cohort, String feed, int run, HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(runs.numbered(current.caller(), filed(cohort, feed), run));
  }

  @GET
  @Path("{feed}/files")
  @RequiresPermission(Permission.RECORD)
  public JsonNode openFiles(String cohort, String feed, HttpServerRequest request) {
    Requests.takesNone(request);
    return Results.tree(new FileList(runs.openFiles(current.caller(), filed(cohort, feed))));
  }

  /** A CSV or xlsx answer lists only the problems. */
  @GET
  @Path("{feed}/files/{file: \\d+}")
  @RequiresPermission(Permission.RECORD)
  public Response file(String cohort, String feed, int file, HttpServerRequest request) {
    Output output = Output.of(new Arguments(FILE_PARAMETERS, Requests.query(request)), request);
    FeedRuns.Reported found = runs.file(current.caller(), filed(cohort, feed), file);
    if (output.isJson()) {
      return Response.ok(Results.tree(found), MediaType.APPLICATION_JSON).build();
    }
    ProblemTable table = new ProblemTable(found.requireReport().problems());
    return output
        .file(
            log.head(cohort),
            ProblemTable.NAME,
            table.columns(),
            table.problems()::size,
            table::writeTo)
        .build();
  }

  @POST
  @Path("{feed}/dismissals")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public JsonNode dismiss(String cohort, String feed, HttpServerRequest request, InputStream body) {
    Requests.takesNone(request);
    Fields fields = Fields.of(Requests.json(body), "A dismissal").only("files");
    FiledFeed filed = filed(cohort, feed);
    runs.dismiss(current.caller(), filed, fields.list("files", RunResource::fileNumber));
    return Results.tree(new FileList(runs.openFiles(current.caller(), filed)));
  }

  private static int fileNumber(JsonNode item, String path) {
    if (!item.isInt()) {
      throw Refusal.malformed("%s must be a whole number.", path);
    }
    return item.intValue();
  }
}

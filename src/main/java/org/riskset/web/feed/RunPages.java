package org.riskset.web.feed;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.feed.FeedRuns;
import org.riskset.feed.Feeds;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.ReceivedFile;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.ProblemTable;
import org.riskset.log.append.EventLog;
import org.riskset.log.store.Head;
import org.riskset.render.text.Output;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Pages that show a feed's run, and the report of a file that it received. */
@Page
@Path("/")
public class RunPages {
  private static final String FEED = FeedPages.BASE + "/{feed}";

  record Run(PageContext page, FiledFeed filed, FeedRun run, List<ReceivedFile> files)
      implements TemplateInstance {}

  /** {@code report} is null once it has been removed. */
  record Received(
      PageContext page,
      FiledFeed filed,
      ReceivedFile file,
      boolean dryRun,
      @Nullable ImportReportJson report)
      implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final Feeds feeds;
  private final FeedRuns runs;

  RunPages(PageRequest request, EventLog log, Feeds feeds, FeedRuns runs) {
    this.request = request;
    this.log = log;
    this.feeds = feeds;
    this.runs = runs;
  }

  @GET
  @Path(FEED + "/runs/{run: \\d+}")
  @RequiresPermission(Permission.RECORD)
  public Response run(String cohort, String feed, int run) {
    Head head = log.head(cohort);
    FiledFeed filed = feeds.named(head, feed).filed();
    FeedRuns.Detailed found = runs.numbered(request.caller(), filed, run);
    Message title =
        found.run().dryRun() ? Message.of("Dry run %s", run) : Message.of("Run %s", run);
    return request.show(
        new Run(request.pageContext(title, head, "feeds"), filed, found.run(), found.files()));
  }

  @GET
  @Path(FEED + "/files/{file: \\d+}")
  @RequiresPermission(Permission.RECORD)
  public Response file(String cohort, String feed, int file) {
    Head head = log.head(cohort);
    FiledFeed filed = feeds.named(head, feed).filed();
    FeedRuns.Reported found = runs.file(request.caller(), filed, file);
    if (request.form().has("download")) {
      ProblemTable table = new ProblemTable(found.requireReport().problems());
      return Output.workbook(ProblemTable.NAME, table.columns(), table::writeTo).build();
    }
    // A browser keeps titles in its history, and a file's name may identify a patient.
    return request.show(
        new Received(
            request.pageContext(Message.of("Feed %s", filed.id()), head, "feeds"),
            filed,
            found.file(),
            runs.numbered(request.caller(), filed, found.file().run()).run().dryRun(),
            found.report() == null ? null : found.requireReport()));
  }
}

package org.riskset.web.feed;

import io.quarkus.qute.TemplateInstance;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Response;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.access.http.RequiresPermission;
import org.riskset.base.Message;
import org.riskset.feed.FeedRuns;
import org.riskset.feed.Feeds;
import org.riskset.feed.definition.Feed;
import org.riskset.feed.store.FeedRun;
import org.riskset.feed.store.FiledFeed;
import org.riskset.feed.store.ReceivedFile;
import org.riskset.feed.watch.FeedStatus;
import org.riskset.feed.watch.TroubleNotices;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.Cohorts;
import org.riskset.log.store.Head;
import org.riskset.notice.Notices;
import org.riskset.source.Source;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.Page;
import org.riskset.web.shared.PageContext;
import org.riskset.web.shared.PageRequest;

/** Pages that list a cohort's feeds, and define, change and run them. */
@Page
@Path("/")
public class FeedPages {
  static final String BASE = "cohorts/{cohort}/feeds";
  private static final int RUNS_SHOWN = 50;
  private static final int FILES_SHOWN = 50;

  /** {@code sources} are those that the reader may use, of any that are {@code declared}. */
  record Listing(
      PageContext page,
      Form form,
      List<FeedCard> cards,
      boolean declared,
      List<Source> sources,
      FeedForm fields)
      implements TemplateInstance {}

  /** {@code runnable} says whether the reader may see and start runs. */
  record Single(
      PageContext page,
      Form form,
      FeedCard card,
      boolean runnable,
      List<ReceivedFile> open,
      List<FeedRun> runs,
      List<Notices.Notice> notices,
      List<Message> cautions,
      FeedForm fields)
      implements TemplateInstance {}

  record Warnings(PageContext page) implements TemplateInstance {}

  private final PageRequest request;
  private final EventLog log;
  private final Cohorts cohorts;
  private final Feeds feeds;
  private final FeedRuns runs;
  private final TroubleNotices notices;

  FeedPages(
      PageRequest request,
      EventLog log,
      Cohorts cohorts,
      Feeds feeds,
      FeedRuns runs,
      TroubleNotices notices) {
    this.request = request;
    this.log = log;
    this.cohorts = cohorts;
    this.feeds = feeds;
    this.runs = runs;
    this.notices = notices;
  }

  /** The warnings alone, which a live dashboard asks for twice a minute. */
  @GET
  @Path("cohorts/{cohort}/feed-warnings")
  @RequiresPermission(Permission.READ_RESULTS)
  public Response warnings(String cohort) {
    return request.show(
        new Warnings(request.pageContext(Message.of("Feeds"), log.head(cohort), "feeds")));
  }

  @GET
  @Path(BASE)
  @RequiresPermission(Permission.RECORD)
  public Response list(String cohort) {
    Head head = log.head(cohort);
    return request.show(
        new Listing(
            request.pageContext(Message.of("Feeds"), head, "feeds"),
            request.form(),
            feeds.all(head).stream().map(this::card).toList(),
            feeds.hasSources(),
            feeds.sourcesFor(request.caller(), head),
            fields(head, null)));
  }

  private FeedCard card(FeedStatus status) {
    return new FeedCard(
        status, runs.last(request.caller(), status.filed()).orElse(null), request.language());
  }

  private FeedForm fields(Head head, @Nullable Feed before) {
    FeedForm fields =
        new FeedForm(
            request.form(),
            request.language(),
            head.definition().timeZone(),
            request.caller().may(Permission.MANAGE_COHORT) ? cohorts.imports(head) : List.of(),
            before);
    if (request.isGet() || !request.form().has("frequency")) {
      fields.fill(request.caller());
    }
    return fields;
  }

  @POST
  @Path(BASE)
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response define(String cohort) {
    Head head = log.head(cohort);
    Form form = request.form();
    String source = form.text("source");
    Feed feed =
        fields(head, null)
            .read(form.has("id") ? form.text("id") : feeds.freeId(head, source), source);
    FeedStatus defined =
        feed == null
            ? null
            : form.attempt("", () -> feeds.define(request.caller(), head, feed, false));
    return defined == null
        ? list(cohort)
        : PageRequest.redirect(defined.filed().path() + "?saved=true");
  }

  @GET
  @Path(BASE + "/{feed}")
  @RequiresPermission(Permission.RECORD)
  public Response single(String cohort, String feed) {
    Head head = log.head(cohort);
    FeedStatus status = feeds.named(head, feed);
    FiledFeed filed = status.filed();
    Caller caller = request.caller();
    boolean runnable = FeedRuns.areOpenTo(caller);
    return request.show(
        new Single(
            request.pageContext(Message.of("Feed %s", filed.id()), head, "feeds"),
            request.form(),
            card(status),
            runnable,
            runnable
                ? runs.openFiles(caller, filed).stream().limit(FILES_SHOWN).toList()
                : List.of(),
            runnable ? runs.latest(caller, filed, RUNS_SHOWN) : List.of(),
            notices.of(filed),
            feeds.cautions(filed.feed()),
            fields(head, filed.feed())));
  }

  /** Saves, pauses, resumes or deletes a feed, or dismisses its files, as the button says. */
  @POST
  @Path(BASE + "/{feed}")
  @RequiresPermission(Permission.MANAGE_COHORT)
  public Response change(String cohort, String feed) {
    Head head = log.head(cohort);
    FiledFeed filed = feeds.named(head, feed).filed();
    Form form = request.form();
    Caller by = request.caller();
    if (form.has("delete")) {
      feeds.delete(by, head, feed);
      return PageRequest.redirect("/cohorts/" + cohort + "/feeds");
    }
    if (form.has("paused")) {
      feeds.setPaused(by, head, feed, form.text("paused").equals("true"));
    } else if (form.has("dismiss")) {
      List<Integer> numbers =
          form.all("file").stream()
              .filter(n -> n.matches("\\d{1,9}"))
              .map(Integer::valueOf)
              .toList();
      form.check("", () -> runs.dismiss(by, filed, numbers));
    } else {
      Feed after = fields(head, filed.feed()).read(feed, filed.feed().source());
      if (after != null) {
        form.check("", () -> feeds.change(by, head, feed, form.text("revision"), before -> after));
      }
    }
    return form.hasErrors()
        ? single(cohort, feed)
        : PageRequest.redirect(filed.path() + "?saved=true");
  }

  @POST
  @Path(BASE + "/{feed}/runs")
  @RequiresPermission(Permission.RECORD)
  public Response run(String cohort, String feed) {
    FeedStatus status = feeds.named(log.head(cohort), feed);
    Form form = request.form();
    FeedRun run =
        form.attempt(
            "",
            () -> runs.request(request.caller(), status, form.has("dryRun"), form.has("retry")));
    return run == null
        ? single(cohort, feed)
        : PageRequest.redirect(status.filed().path() + "/runs/" + run.number());
  }
}

package org.riskset.report.issue;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import jakarta.inject.Singleton;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.base.Message;
import org.riskset.engine.Analyses;
import org.riskset.live.LiveCohorts;
import org.riskset.live.Snapshot;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.report.definition.AuthorText;
import org.riskset.report.definition.Reports;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.HeadlineChanges;
import org.riskset.report.edition.Recomputation;
import org.riskset.result.SmallCounts;

/** Issues editions, opens them for a reader, and verifies them against the log. */
@Singleton
public final class Editions {
  private static final String SCHEDULE = "schedule";

  private final EventLog log;
  private final LogReader reader;
  private final LiveCohorts live;
  private final Analyses analyses;
  private final Reports reports;
  private final EditionStore store;
  private final EditionBuilder builder;

  Editions(
      EventLog log,
      LogReader reader,
      LiveCohorts live,
      Analyses analyses,
      Reports reports,
      EditionStore store,
      EditionBuilder builder) {
    this.log = log;
    this.reader = reader;
    this.live = live;
    this.analyses = analyses;
    this.reports = reports;
    this.store = store;
    this.builder = builder;
  }

  /** Issues an edition at the log's current position. The comment may be empty. */
  public Edition.Issue issue(Caller caller, String cohort, String report, String comment) {
    Optional<Edition.Issue> issued = Optional.empty();
    while (issued.isEmpty()) { // retry if someone else issued an edition first
      issued = follow(caller, cohort, reports.named(caller, log.head(cohort), report), comment);
    }
    return issued.get();
  }

  /**
   * Issues the edition that follows the last one in {@code filed}. Returns empty if someone else
   * has issued it first.
   */
  @CanIgnoreReturnValue
  public Optional<Edition.Issue> follow(
      Caller caller, String cohort, Reports.Filed filed, String comment) {
    Head head = log.head(cohort);
    return publish(
        filed,
        AuthorText.comment(comment),
        live.current(head),
        last(filed, head),
        caller.name(),
        null);
  }

  /** Issues the scheduled edition from the log as it was at the due time, however long ago. */
  void issueDue(String cohort, Reports.Filed filed) {
    Head head = log.head(cohort);
    Instant due = filed.due(head).orElseThrow();
    Edition previous = last(filed, head);
    Snapshot snapshot = live.current(head);
    head = snapshot.head();
    if (reader.recordedAt(head, head.position()).isAfter(due)) {
      long then = reader.recordedAt(head, 1).isAfter(due) ? 1 : reader.asOf(head, due).position();
      snapshot =
          live.replay(
              reader.asOf(head, Math.max(then, previous == null ? 1 : previous.head().position())));
    }
    publish(filed, "", snapshot, previous, SCHEDULE, String.valueOf(filed.nextDue()));
  }

  private @Nullable Edition last(Reports.Filed filed, Head head) {
    return filed.editions() == 0 ? null : store.read(filed, head, filed.editions());
  }

  @CanIgnoreReturnValue
  private Optional<Edition.Issue> publish(
      Reports.Filed filed,
      String comment,
      Snapshot snapshot,
      @Nullable Edition previous,
      String by,
      @Nullable String due) {
    Edition.Issue issue =
        new Edition.Issue(
            filed.editions() + 1,
            snapshot.head().position(),
            Instant.now().truncatedTo(ChronoUnit.SECONDS),
            by,
            due);
    return store.add(filed, builder.make(issue, filed.report(), comment, snapshot, previous))
        ? Optional.of(issue)
        : Optional.empty();
  }

  /** Lists a report's editions, newest first. */
  public List<Edition.Issue> all(Reports.Filed filed) {
    return store.issues(filed);
  }

  /**
   * Returns an edition as it was issued, masked for the caller's role and the current {@code
   * minimumCell}.
   */
  public Edition open(Caller caller, String cohort, Reports.Filed filed, int number) {
    Head head = log.head(cohort);
    Edition edition = store.read(filed, head, number);
    List<Edition.Part> parts = disclose(caller, edition, head);
    HeadlineChanges since = edition.since();
    if (since != null && !caller.may(Permission.ANALYSE)) {
      since =
          since.seenIn(
              disclose(caller, store.read(filed, head, since.edition()), head),
              parts,
              new SmallCounts(head.definition().minimumCell()));
    }
    return edition.with(parts, since);
  }

  private List<Edition.Part> disclose(Caller caller, Edition edition, Head today) {
    List<Edition.Part> parts = new ArrayList<>();
    for (Edition.Part part : edition.parts()) {
      if (part.section().hasAnalysis()
          && !Analyses.allows(caller, part.section().question().analysis())) {
        parts.add(
            Edition.Part.refused(
                part.section(),
                Message.of("This section lists patients, which your role does not allow.")));
      } else {
        parts.add(
            part.answer() == null
                ? part
                : new Edition.Part(
                    part.section(), analyses.disclose(caller, part.answer(), today), null));
      }
    }
    return parts;
  }

  /** Replays the log to the edition's position, and recomputes every section. */
  public Recomputation recompute(String cohort, Reports.Filed filed, int number) {
    Head head = log.head(cohort);
    Edition edition = store.read(filed, head, number);
    Head then = reader.asOf(head, edition.head().position());
    return Recomputation.of(
        edition,
        then,
        builder.parts(edition.report(), live.replay(then), edition.today()),
        reader.lastErasure(head.key()) > then.position());
  }
}

package org.riskset.feed.run;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import javax.sql.DataSource;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.Digest;
import org.riskset.db.FailureLog;
import org.riskset.db.Sql;
import org.riskset.feed.definition.Feed;
import org.riskset.feed.store.FileTable;
import org.riskset.feed.store.ReceivedFile;
import org.riskset.feed.watch.FeedWatch;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.Problem;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.ImportRequest;
import org.riskset.intake.run.Importer;
import org.riskset.log.append.ErasedIds;
import org.riskset.log.append.EventLog;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Head;
import org.riskset.log.store.Import;
import org.riskset.result.Results;
import org.riskset.source.Source;

/**
 * Imports the files that a source delivers to one run. A file's receipt commits with its import, so
 * a kill neither loses a file nor imports it twice.
 */
final class Reception implements Source.Run {
  private static final int MOST_NOTES = 100;

  /** A delivered file, and how it is to be treated. */
  private record Incoming(
      Source.Delivery delivery,
      String name,
      Digest series,
      @Nullable Digest receipt,
      boolean overtaken) {}

  /** What a run needs of the service. */
  record Services(DataSource source, EventLog log, Importer importer, FeedWatch watch) {}

  private final Services services;
  private final Lease lease;
  private final Feed feed;
  private final Head head;
  private final Path scratch;
  private final Set<Digest> received;
  private final Map<Digest, Boolean> retried;
  private final List<Message> notes = new ArrayList<>();
  private int notesLeftOut;

  Reception(Services services, Lease lease, Head head, Path scratch) {
    this.services = services;
    this.lease = lease;
    this.feed = lease.feed().feed();
    this.head = head;
    this.scratch = scratch;
    received = Sql.with(services.source(), sql -> lease.files(sql).receipts());
    retried =
        lease.run().retry()
            ? Sql.with(services.source(), sql -> lease.files(sql).openReceipts())
            : Map.of();
    received.removeAll(retried.keySet());
  }

  @Override
  public Path scratchFolder() {
    return scratch;
  }

  @Override
  public Set<String> resourceTypes() {
    return new LinkedHashSet<>(ImportMapping.read(feed.mapping()).resourceTypes());
  }

  @Override
  public boolean hasReceived(String key) {
    return received.contains(receipt(key));
  }

  private Digest receipt(String key) {
    return Digest.of(head.secret(), "feed receipt", key);
  }

  @Override
  public void note(Message note) {
    if (notes.size() < MOST_NOTES) {
      notes.add(note);
    } else {
      notesLeftOut++;
    }
  }

  /** Returns the run's notes, in the feed's language. */
  List<String> notes() {
    List<Message> all = new ArrayList<>(notes);
    if (notesLeftOut > 0) {
      all.add(Message.of("More notes: %s.", notesLeftOut));
    }
    long gone = retried.keySet().stream().filter(receipt -> !received.contains(receipt)).count();
    if (gone > 0) {
      all.add(
          Message.of(
              "Files to be tried again that the source did not deliver again: %s. Put them back, or dismiss them.",
              gone));
    }
    return all.stream().map(feed.language()::say).toList();
  }

  @Override
  public void receive(Source.Delivery delivery) {
    Caller owner = services.watch().statusOf(lease.feed()).requireOwner();
    String key = delivery.key();
    Digest receipt = key == null ? null : receipt(key);
    Incoming file =
        new Incoming(
            delivery,
            ImportRequest.plainName(delivery.name()),
            Digest.of(head.secret(), "feed series", key == null ? null : delivery.name()),
            receipt,
            receipt != null && retried.getOrDefault(receipt, false));
    try {
      take(file, owner);
    } catch (RuntimeException failure) {
      ImportReport report = refusalOfFile(failure);
      services.log().write(head.id(), transaction -> record(transaction, file, report, true));
    }
    if (receipt != null) {
      received.add(receipt);
    }
    services.watch().changed();
  }

  private void take(Incoming file, Caller owner) {
    Optional<Import> same = file.receipt() == null ? Optional.empty() : sameContent(file);
    if (same.filter(Import::retracted).isPresent() && !retried.containsKey(file.receipt())) {
      throw Refusal.invalid(
          "It is the file of import %s, which was retracted. Try it again to import it all the same.",
          same.get().number());
    }
    // An older file must not undo what a later one recorded.
    boolean old = file.overtaken() || same.filter(done -> !done.retracted()).isPresent();
    boolean corrects = feed.onConflict() == ImportRequest.OnConflict.CORRECT;
    if (old && corrects) {
      note(
          Message.of(
              "%s may be older than what is recorded, so it corrects nothing.",
              quote(file.name())));
    }
    runImport(file, request(file, corrects && !old, owner));
  }

  private ImportRequest request(Incoming file, boolean correct, Caller owner) {
    return new ImportRequest(
        head.id(),
        file.delivery().file(),
        file.name(),
        ImportMapping.read(feed.mapping()),
        lease.run().dryRun(),
        feed.onProblem() == ImportRequest.OnProblem.SKIP,
        correct,
        new Caller(owner.id(), owner.name() + " (feed " + feed.id() + ")", owner.grant()));
  }

  private void runImport(Incoming file, ImportRequest request) {
    if (request.dryRun()) {
      ImportReport report = services.importer().run(request, new Progress());
      services.log().write(head.id(), transaction -> record(transaction, file, report, false));
    } else {
      var unused =
          services
              .importer()
              .run(
                  request,
                  new Progress(),
                  (transaction, report) -> record(transaction, file, report, false));
    }
  }

  /** Finds the latest import of the same bytes, as after a file has been copied or touched. */
  private Optional<Import> sameContent(Incoming file) {
    String digest = Digest.ofFile(file.delivery().file()).toString();
    return Sql.with(services.source(), sql -> Import.latestOf(sql, head, digest));
  }

  /**
   * Returns the report of a file that cannot be imported, so that the run goes on to the next. It
   * throws the failure instead if the same file might succeed later.
   */
  private static ImportReport refusalOfFile(RuntimeException failure) {
    if (Thread.currentThread().isInterrupted()
        || failure instanceof Lease.Lost
        || failure instanceof UncheckedIOException
        || FailureLog.outage(failure).isPresent()) {
      throw failure;
    }
    if (failure instanceof FileRefusal refusal) {
      return refusal.report();
    }
    if (failure instanceof Refusal refusal
        && (refusal.kind() == Refusal.Kind.UNAVAILABLE
            || refusal.kind() == Refusal.Kind.CONFLICT)) {
      throw failure;
    }
    Message why =
        failure instanceof Refusal refusal
            ? refusal.detail()
            : FailureLog.incident(Logger.getLogger(Reception.class), failure);
    return new FileRefusal(List.of(Problem.ofFile(why))).report();
  }

  /** Records a file under the cohort's lock, so that no erasure can miss its report. */
  @CanIgnoreReturnValue
  private ImportReport record(
      LogTransaction transaction, Incoming file, ImportReport report, boolean refused) {
    ImportReport kept = StoredProblems.withoutErased(report, ErasedIds.all(transaction));
    ObjectNode json = (ObjectNode) Results.tree(ImportReportJson.of(kept, feed.language()));
    file.delivery().notes().forEach(note -> json.withArray("notes").add(feed.language().say(note)));
    FileTable.Arrival arrival =
        new FileTable.Arrival(
            file.name(),
            file.series(),
            file.receipt(),
            file.overtaken(),
            refused
                ? ReceivedFile.State.REFUSED
                : report.appended() > 0
                    ? ReceivedFile.State.IMPORTED
                    : ReceivedFile.State.UNCHANGED,
            report,
            StoredProblems.digest(report.problems(), file.series()),
            json);
    lease.confirm(transaction.sql());
    lease.files(transaction.sql()).add(lease.run(), arrival);
    return report;
  }
}

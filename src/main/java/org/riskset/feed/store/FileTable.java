package org.riskset.feed.store;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.intake.result.ImportReport;
import org.riskset.json.Json;

/**
 * The rows of {@code feed_file} and {@code feed_receipt} of one feed. Lock the feed before changing
 * them.
 */
public final class FileTable {
  /** A report with problems can be megabytes long, and an export may bring one at every run. */
  private static final int MOST_REPORTS_WITH_PROBLEMS = 10;

  private static final String SELECT =
      "select number, run, name, state, open, import, rows, appended, enrolled, skipped from feed_file where feed = ? and ";

  /**
   * A file that a run has dealt with. The digests are described in the table's migration.
   *
   * @param report an {@link ImportReportJson}
   */
  public record Arrival(
      String name,
      Digest series,
      @Nullable Digest receipt,
      boolean overtaken,
      ReceivedFile.State state,
      ImportReport counts,
      @Nullable Digest problems,
      JsonNode report) {}

  private final Sql sql;
  private final int feed;

  public FileTable(Sql sql, int feed) {
    this.sql = sql;
    this.feed = feed;
  }

  public List<ReceivedFile> ofRun(int run) {
    return sql.list(SELECT + "run = ? order by number", FileTable::read, feed, run);
  }

  /** Lists the files that nobody has dealt with, oldest first. */
  public List<ReceivedFile> open() {
    return sql.list(SELECT + "open order by number", FileTable::read, feed);
  }

  public ReceivedFile numbered(int number) {
    return sql.first(SELECT + "number = ?", FileTable::read, feed, number)
        .orElseThrow(
            () -> Refusal.notFound("This feed has no file %s, or no longer keeps it.", number));
  }

  public Optional<JsonNode> report(int number) {
    return sql.first(
        "select report from feed_file where feed = ? and number = ? and report <> ''",
        row -> Json.parse(row.getString(1)),
        feed,
        number);
  }

  private static ReceivedFile read(ResultSet row) throws SQLException {
    return new ReceivedFile(
        row.getInt(1),
        row.getInt(2),
        row.getString(3),
        Words.find(ReceivedFile.State.class, row.getString(4)).orElseThrow(),
        row.getBoolean(5),
        row.getObject(6, Integer.class),
        row.getInt(7),
        row.getLong(8),
        row.getInt(9),
        row.getInt(10));
  }

  public Set<Digest> receipts() {
    return new HashSet<>(
        sql.list(
            "select file from feed_receipt where feed = ? and file is not null",
            row -> new Digest(row.getBytes(1)),
            feed));
  }

  /** Returns the receipt of each open file of a folder, with whether it has been overtaken. */
  public Map<Digest, Boolean> openReceipts() {
    return sql
        .list(
            "select receipt, overtaken from feed_file where feed = ? and open and receipt is not null",
            row -> Map.entry(new Digest(row.getBytes(1)), row.getBoolean(2)),
            feed)
        .stream()
        .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue, Boolean::logicalOr));
  }

  /**
   * Records a file. Unless the run is dry, the file then counts as received and takes the place of
   * its earlier versions. It is open if it has problems other than those last dismissed.
   */
  public void add(FeedRun run, Arrival file) {
    boolean open = !run.dryRun() && (file.state() == ReceivedFile.State.REFUSED || isNew(file));
    if (!run.dryRun()) {
      receive(run.number(), file);
    }
    ImportReport counts = file.counts();
    sql.update("update feed set files = files + 1 where key = ?", feed);
    sql.update(
        "insert into feed_file values (?, ?, (select files from feed where key = ?), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        feed,
        run.number(),
        feed,
        file.name(),
        file.series(),
        file.receipt(),
        Words.of(file.state()),
        open,
        file.overtaken(),
        counts.number(),
        counts.rows(),
        counts.appended(),
        counts.enrolled(),
        counts.problems().skipped().values().stream().mapToInt(Integer::intValue).sum(),
        file.problems(),
        file.report().toString());
    sql.update(
        "update feed_file set report = '' where feed = ? and number in (select number from feed_file where feed = ? and not open and problems is not null and report <> '' order by number desc offset ?)",
        feed,
        feed,
        MOST_REPORTS_WITH_PROBLEMS);
  }

  private boolean isNew(Arrival file) {
    return file.problems() != null
        && sql.first(
                "select 1 from feed where key = ? and accepted = ?",
                row -> 1,
                feed,
                file.problems())
            .isEmpty();
  }

  private void receive(int run, Arrival file) {
    Integer importNumber = file.counts().number();
    if (file.receipt() != null || importNumber != null) {
      sql.update("insert into feed_receipt values (?, ?, ?)", feed, file.receipt(), importNumber);
    }
    sql.update(
        "update feed_file set open = false where feed = ? and open and series = ? and run < ?",
        feed,
        file.series(),
        run);
    if (importNumber != null) {
      sql.update("update feed_file set overtaken = true where feed = ? and open", feed);
      sql.update("update feed set arrived_at = clock_timestamp() where key = ?", feed);
    }
  }

  /** Closes an open file. A later version with the same patients left out is then not opened. */
  public void dismiss(int number) {
    sql.update(
        "update feed set accepted = f.problems from feed_file f where key = ? and f.feed = key and f.number = ? and f.open and f.state in ('imported', 'unchanged')",
        feed,
        number);
    sql.update("update feed_file set open = false where feed = ? and number = ?", feed, number);
  }

  /** Opens the file of an import that has been retracted, if its run is still kept. */
  public void markRetracted(int importNumber) {
    sql.update(
        "update feed_file set state = 'retracted', open = true, overtaken = overtaken or exists (select from feed_receipt where feed = ? and import > ?) where feed = ? and import = ?",
        feed,
        importNumber,
        feed,
        importNumber);
  }
}

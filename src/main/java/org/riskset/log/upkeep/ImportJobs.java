package org.riskset.log.upkeep;

import static java.util.Objects.requireNonNullElse;

import jakarta.inject.Singleton;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Optional;
import java.util.UUID;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.db.Sql;
import org.riskset.log.store.Head;

/** The state of background imports, in the database so that any node can report it. */
@Singleton
public final class ImportJobs {
  /**
   * A running job updates its row every second. After this long without an update, its node is
   * presumed dead.
   */
  private static final String SILENT = "interval '30 seconds'";

  /** A job's state. The constants' names are stored, and are part of the API. */
  public enum State {
    WAITING,
    READING,
    WRITING,
    DONE,
    REFUSED,
    /** Its node stopped or failed. */
    INTERRUPTED;

    public boolean isOver() {
      return compareTo(DONE) >= 0;
    }
  }

  /**
   * A job's progress.
   *
   * @param done the number of rows that the current pass has processed
   * @param total the file's number of rows, once they have been counted
   * @param outcome the report or the refusal, as JSON
   */
  public record Status(State state, long done, @Nullable Long total, @Nullable String outcome) {}

  private final DataSource source;

  ImportJobs(DataSource source) {
    this.source = source;
  }

  /** Creates a job and returns its id. Also deletes the jobs last updated over a week ago. */
  public String open(Head head, String caller) {
    String id = UUID.randomUUID().toString();
    Sql.with(
        source,
        sql ->
            sql.update("delete from import_job where updated_at < now() - interval '7 days'")
                + sql.update(
                    "insert into import_job values (?, ?, ?, ?, 0, null, null, now())",
                    head.key(),
                    id,
                    caller,
                    Words.of(State.WAITING)));
    return id;
  }

  /** Saves a job's status, unless the job already has an outcome. */
  public void update(Head head, String id, Status status) {
    Sql.with(
        source,
        sql ->
            sql.update(
                "update import_job set state = ?, done = ?, total = nullif(?, -1), outcome = nullif(?, ''), updated_at = now() where cohort = ? and id = ? and outcome is null",
                Words.of(status.state()),
                status.done(),
                requireNonNullElse(status.total(), -1L),
                requireNonNullElse(status.outcome(), ""),
                head.key(),
                id));
  }

  /** Returns a job's status. Only the caller who started the job can see it. */
  public Status find(Head head, String id, String caller) {
    Optional<Status> found =
        Sql.with(
            source,
            sql ->
                sql.first(
                    "select state, done, total, outcome, updated_at < now() - "
                        + SILENT
                        + " from import_job where cohort = ? and id = ? and caller = ?",
                    ImportJobs::read,
                    head.key(),
                    Text.isPrintable(id, false) ? id : "",
                    caller));
    return found.orElseThrow(
        () ->
            Refusal.notFound(
                "You have no such import under way or in the last week, or an erasure removed its report. The list of imports shows what was stored."));
  }

  private static Status read(ResultSet row) throws SQLException {
    State state = Words.find(State.class, row.getString(1)).orElseThrow();
    return new Status(
        !state.isOver() && row.getBoolean(5) ? State.INTERRUPTED : state,
        row.getLong(2),
        row.getObject(3, Long.class),
        row.getString(4));
  }
}

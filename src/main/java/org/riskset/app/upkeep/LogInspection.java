package org.riskset.app.upkeep;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.db.Digest;
import org.riskset.db.Schema;
import org.riskset.db.Sql;
import org.riskset.log.upkeep.LogVerifier;
import org.riskset.log.upkeep.Rebuild;
import org.riskset.log.upkeep.VerificationResult;

/** Checks every log in a database. */
public final class LogInspection {
  /** One cohort's log, and what is wrong with it if anything is. */
  public record Finding(Manifest.Log log, @Nullable Message problem) {
    public boolean ok() {
      return problem == null;
    }

    @Override
    public String toString() {
      return log.cohort()
          + ": "
          + (problem == null
              ? "intact at position " + log.position() + ", hash " + log.hash()
              : "DAMAGED. " + problem);
    }
  }

  private LogInspection() {}

  static <T> T inSnapshot(DataSource source, Function<Sql, T> work) {
    return Sql.inTransaction(
        source,
        sql -> {
          sql.update("set transaction isolation level repeatable read, read only");
          return work.apply(sql);
        });
  }

  /**
   * Checks every log's hash chain and stored rows, and that each log still contains its earlier
   * head.
   */
  public static List<Finding> ofAll(DataSource source, List<Manifest.Log> earlier) {
    Schema.requireCurrent(source);
    return inSnapshot(
        source,
        sql -> {
          List<Finding> findings = of(sql, cohort -> LogVerifier.verify(sql, cohort).problem());
          for (Manifest.Log log : earlier) {
            if (!leadsThrough(sql, log)) {
              findings.removeIf(
                  finding -> finding.ok() && finding.log().cohort().equals(log.cohort()));
              findings.add(
                  new Finding(
                      log,
                      Message.of(
                          "Up to position %s, the log is not the one in the backup.",
                          log.position())));
            }
          }
          return findings;
        });
  }

  static List<Finding> ofChains(Sql sql) {
    return of(sql, cohort -> LogVerifier.verifyChain(sql, cohort).problem());
  }

  private static List<Finding> of(Sql sql, Function<String, @Nullable Message> check) {
    List<Finding> findings = new ArrayList<>();
    Manifest.logs(sql).forEach(log -> findings.add(new Finding(log, check.apply(log.cohort()))));
    findings.addAll(
        sql.list(
            "select cohort, max(position) from event where cohort not in (select key from cohort) group by cohort",
            row ->
                new Finding(
                    new Manifest.Log("key " + row.getInt(1), row.getLong(2), Digest.of()),
                    Message.of("These events' cohort is missing."))));
    return findings;
  }

  private static boolean leadsThrough(Sql sql, Manifest.Log log) {
    return sql.first(
            "select 1 from event where cohort = (select key from cohort where id = ?) and position = ? and hash = ?",
            row -> 1,
            log.cohort(),
            log.position(),
            log.hash())
        .isPresent();
  }

  /**
   * Rebuilds what is derived from each intact log, one cohort at a time. Appends to that cohort
   * wait meanwhile.
   */
  public static List<Finding> rebuild(DataSource source) {
    Schema.requireCurrent(source);
    List<Finding> findings = new ArrayList<>();
    for (Manifest.Log log : Sql.with(source, Manifest::logs)) {
      VerificationResult verified =
          inSnapshot(source, sql -> LogVerifier.verifyChain(sql, log.cohort()));
      if (verified.ok()) {
        Sql.transaction(source, sql -> Rebuild.cohort(sql, log.cohort()));
      }
      findings.add(
          new Finding(
              new Manifest.Log(log.cohort(), verified.position(), verified.hash()),
              verified.problem()));
    }
    return findings;
  }
}

package org.riskset.log.erasure;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import jakarta.inject.Singleton;
import java.nio.file.Path;
import javax.sql.DataSource;
import org.eclipse.microprofile.config.inject.ConfigProperty;
import org.riskset.base.Text;
import org.riskset.log.append.EventLog;

/** Erases patients and lifts erasures, and keeps this node's ledger in step with the database. */
@Singleton
public final class Erasures {
  private final EventLog log;
  private final DataSource source;
  private final ErasureLedger ledger;

  Erasures(
      EventLog log, DataSource source, @ConfigProperty(name = "riskset.erasures-file") Path file) {
    this.log = log;
    this.source = source;
    this.ledger = new ErasureLedger(file);
  }

  @CanIgnoreReturnValue
  public Erasure.Done erase(String cohort, String id, Erasure.Request request) {
    Text.checkProse("reason", request.reason());
    return log.write(cohort, transaction -> Erasure.of(transaction, id, request));
  }

  public void lift(String cohort, String id, Erasure.Request request) {
    Text.checkProse("reason", request.reason());
    log.write(
        cohort,
        transaction -> {
          Erasure.lift(transaction, id, request);
          return transaction;
        });
  }

  public synchronized void synchronise() {
    ErasureReplay.synchronise(source, ledger);
  }
}

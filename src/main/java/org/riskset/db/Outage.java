package org.riskset.db;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.log.erasure.ErasureLedger.Kind;
import org.riskset.outside.ExternalSystem;

/** Signals that the database is unavailable for now. The work may or may not have committed. */
public final class Outage extends Refusal {
  private static final long serialVersionUID = 1L;

  private final String state;

  Outage(@Nullable String state) {
    super(
        Kind.UNAVAILABLE,
        Message.of(
            "The database is not available. Try again shortly; send a write with the same Idempotency-Key, so that it is recorded once."));
    this.state = Objects.requireNonNullElse(state, "08000");
    if (!isWaitForLock()) {
      ExternalSystem.DATABASE.failed(
          Message.of(
              "The database is unavailable: state %s. %s",
              this.state, DatabaseFaults.ofState(this.state)));
    }
  }

  /** PostgreSQL's SQLSTATE. */
  public String state() {
    return state;
  }

  public boolean isWaitForLock() {
    return state.equals("55P03");
  }
}

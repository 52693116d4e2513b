package org.riskset.log;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;

/** Stack traces that are safe for a server log. */
public final class Traces {
  private static final int MOST_CAUSES = 10;

  private Traces() {}

  /** Logs an unexpected failure under a new number, and gives the words for whoever met it. */
  @CanIgnoreReturnValue
  public static Message incident(Logger log, Throwable failure) {
    String incident = UUID.randomUUID().toString().substring(0, 8);
    log.errorf("Incident %s: %s", incident, withoutMessages(failure));
    return Message.of(
        "Riskset failed. The server's log has the cause, under incident %s.", incident);
  }

  /** The types and places of a failure and its causes. Their messages could quote patient data. */
  public static String withoutMessages(Throwable failure) {
    StringBuilder trace = new StringBuilder();
    for (Throwable cause :
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
            .limit(MOST_CAUSES)
            .toList()) {
      trace.append(trace.isEmpty() ? "" : "\nCaused by: ").append(cause.getClass().getName());
      if (cause instanceof SQLException sql) {
        trace.append(" with state ").append(sql.getSQLState());
      }
      Arrays.stream(cause.getStackTrace()).forEach(frame -> trace.append("\n\tat ").append(frame));
    }
    return trace.toString();
  }

  /** The refusal to give, if a failure comes down to the database being away. */
  public static Optional<Refusal> outage(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .filter(cause -> cause instanceof SQLException sql && Sql.isPassing(sql))
        .findFirst()
        .map(cause -> Sql.away());
  }
}

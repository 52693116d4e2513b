package org.riskset.db;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jboss.logging.Logger;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.ExternalSystem;

/** Stack traces that are safe for a server log. */
public final class FailureLog {
  private static final int MOST_CAUSES = 10;

  private FailureLog() {}

  /**
   * Logs an unexpected failure under a new incident number, and returns the message for the user.
   */
  @CanIgnoreReturnValue
  public static Message incident(Logger log, Throwable failure) {
    String incident = UUID.randomUUID().toString().substring(0, 8);
    log.errorf("Incident %s: %s", incident, withoutMessages(failure));
    return Message.of(
        "Riskset failed. The server's log has the cause, under incident %s.", incident);
  }

  /**
   * Formats the stack trace of a failure and its causes. It omits their messages, which could quote
   * patient data.
   */
  public static String withoutMessages(Throwable failure) {
    StringBuilder trace = new StringBuilder();
    for (Throwable cause : causes(failure)) {
      trace.append(trace.isEmpty() ? "" : "\nCaused by: ").append(cause.getClass().getName());
      if (cause instanceof SQLException sql) {
        trace.append(" with state ").append(sql.getSQLState());
      }
      Arrays.stream(cause.getStackTrace()).forEach(frame -> trace.append("\n\tat ").append(frame));
    }
    return trace.toString();
  }

  /** Returns a refusal if the failure was caused by an unavailable database or a full disk. */
  public static Optional<Refusal> outage(Throwable failure) {
    for (Throwable cause : causes(failure)) {
      if (cause instanceof SQLException sql && Sql.isPassing(sql)) {
        return Optional.of(new Outage(sql.getSQLState()));
      }
      if (cause instanceof IOException && isInFileWrite(cause)) {
        ExternalSystem.DISK.failed(
            Message.of("A file could not be written. Check the free space of the data folder."));
        return Optional.of(
            Refusal.unavailable(
                "The server cannot write a file, and may be out of disk space. Tell its administrator, and try again."));
      }
    }
    return Optional.empty();
  }

  /**
   * Detects a failed file write from the stack trace. Java has no exception type for a full disk,
   * and the message is in the system's language.
   */
  private static boolean isInFileWrite(Throwable failure) {
    return Arrays.stream(failure.getStackTrace())
        .anyMatch(
            frame ->
                frame.getMethodName().equals("write")
                    && frame.getClassName().matches(".*\\.File(ChannelImpl|OutputStream)"));
  }

  private static List<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .limit(MOST_CAUSES)
        .toList();
  }
}

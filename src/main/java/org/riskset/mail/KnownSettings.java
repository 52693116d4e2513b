package org.riskset.mail;

import io.quarkus.logging.LoggingFilter;
import java.util.Arrays;
import java.util.logging.Filter;
import java.util.logging.LogRecord;

/** Keeps Quarkus from warning that the mail settings will be ignored. Riskset reads them itself. */
@LoggingFilter(name = "known-settings")
public final class KnownSettings implements Filter {
  @Override
  public boolean isLoggable(LogRecord entry) {
    return !"io.quarkus.config".equals(entry.getLoggerName())
        || !(entry.getMessage() + Arrays.toString(entry.getParameters()))
            .contains(MailSettings.PREFIX);
  }
}

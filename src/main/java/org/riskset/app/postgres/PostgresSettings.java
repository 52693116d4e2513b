package org.riskset.app.postgres;

import com.sun.management.OperatingSystemMXBean;
import java.lang.management.ManagementFactory;
import java.util.Locale;

/** The embedded server's {@code postgresql.conf}. */
final class PostgresSettings {
  private PostgresSettings() {}

  static String forPort(int port) {
    return String.format(
        Locale.ROOT,
        """
        # Riskset rewrites this file at every start. Put your own settings in local.conf.
        listen_addresses = '127.0.0.1'
        port = %d
        unix_socket_directories = ''
        timezone = 'UTC'
        log_timezone = 'UTC'

        # What is acknowledged is on disk. Only on macOS is fsync_writethrough needed for that.
        fsync = on
        synchronous_commit = on
        full_page_writes = on
        wal_sync_method = %s

        # A COPY of a million rows fits between two checkpoints.
        shared_buffers = %dMB
        max_wal_size = 4GB
        checkpoint_timeout = 15min
        work_mem = 16MB
        maintenance_work_mem = 128MB
        random_page_cost = 1.1
        jit = off

        # No patient data in the log. Even the first line of an ERROR can quote a value, so only
        # LOG, FATAL and PANIC are kept, without their statements and details.
        log_min_messages = log
        log_min_error_statement = panic
        log_error_verbosity = terse
        log_parameter_max_length = 0
        log_checkpoints = off

        include_if_exists = 'local.conf'
        """,
        port,
        System.getProperty("os.name", "").startsWith("Mac") ? "fsync_writethrough" : "fdatasync",
        sharedBufferMegabytes());
  }

  /**
   * Returns a sixteenth of the memory, from 128 to 1,024 MB. Analyses run in the JVM, which needs
   * the memory more.
   */
  private static long sharedBufferMegabytes() {
    long memory =
        ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getTotalMemorySize();
    return Math.max(128, Math.min(1024, (memory >> 20) / 16));
  }
}

package org.riskset.app.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** How another program ended, and what it printed. */
public record ProgramRun(boolean succeeded, String output) {
  /** The time limit, which is longer than PostgreSQL is given to recover. */
  private static final Duration LONGEST = Duration.ofMinutes(35);

  /**
   * Runs a program and waits for it to end. It inherits only PATH, because the rest of the
   * environment holds secrets and PG* settings.
   */
  public static ProgramRun run(List<String> command) throws InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(new File("/"))
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true);
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().put("LC_ALL", "C");
    try {
      Process process = builder.start();
      FutureTask<byte[]> output = new FutureTask<>(process.getInputStream()::readAllBytes);
      Thread reader = new Thread(output, "riskset-program");
      reader.setDaemon(true);
      reader.start();
      try {
        String said = new String(output.get(LONGEST.toSeconds(), TimeUnit.SECONDS), UTF_8);
        return new ProgramRun(
            process.waitFor(1, TimeUnit.MINUTES) && process.exitValue() == 0, said.strip());
      } catch (TimeoutException late) {
        return new ProgramRun(
            false, "error: it did not end within " + LONGEST.toMinutes() + " minutes");
      } finally {
        process.destroyForcibly();
      }
    } catch (IOException | ExecutionException failure) {
      return new ProgramRun(false, String.valueOf(failure.getMessage()));
    }
  }
}

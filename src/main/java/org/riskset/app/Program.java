package org.riskset.app;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.util.List;

/** How another program ended, and what it printed. */
record Program(boolean succeeded, String output) {
  /** Runs it to its end, with none of our environment: that holds secrets, and PG* settings. */
  static Program run(List<String> command) throws InterruptedException {
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(new File("/"))
            .redirectInput(new File("/dev/null"))
            .redirectErrorStream(true);
    builder.environment().keySet().retainAll(List.of("PATH"));
    builder.environment().put("LC_ALL", "C");
    try {
      Process process = builder.start();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      return new Program(process.waitFor() == 0, output.strip());
    } catch (IOException failure) {
      return new Program(false, String.valueOf(failure.getMessage()));
    }
  }
}

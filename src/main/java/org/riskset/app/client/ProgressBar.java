package org.riskset.app.client;

import java.io.PrintWriter;
import java.util.Locale;

/** One line that redraws itself on a terminal. In a job's log it prints only each new stage. */
final class ProgressBar implements AutoCloseable {
  private static final int WIDTH = 30;

  private final PrintWriter out;
  private final boolean terminal;
  private String lastStage = "";

  ProgressBar(PrintWriter out) {
    this.out = out;
    this.terminal = picocli.CommandLine.Help.Ansi.AUTO.enabled();
  }

  /** Shows progress. A total of 0 means that the total is not known yet. */
  void show(String stage, long done, long total, String unit) {
    if (terminal) {
      int filled = total == 0 ? 0 : (int) (WIDTH * Math.min(done, total) / total);
      String bar = total == 0 ? "" : "[" + "#".repeat(filled) + "-".repeat(WIDTH - filled) + "] ";
      out.printf(Locale.ROOT, "\r%-8s %s%,d %s\033[K", stage, bar, done, unit);
    } else if (!stage.equals(lastStage)) {
      out.println(stage);
    }
    lastStage = stage;
    out.flush();
  }

  @Override
  public void close() {
    if (terminal) {
      out.print("\r\033[K");
      out.flush();
    }
  }
}

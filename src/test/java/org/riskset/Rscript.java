package org.riskset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/** Runs R. Outside CI, a test that needs it is skipped where it is not installed. */
public final class Rscript {
  private Rscript() {}

  public static void assumeInstalled() {
    assumeTrue(
        System.getenv("CI") != null
            || Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.exists(Path.of(folder, "Rscript"))),
        "The tests in R are not run: install R with survival, KMsurv, boot, cmprsk and jsonlite.");
  }

  /** A script that writes into a folder. */
  public static void run(String script, Path folder) throws IOException, InterruptedException {
    assumeInstalled();
    ProcessBuilder r =
        new ProcessBuilder("Rscript", script, folder.toString()).redirectErrorStream(true);
    r.environment().put("LC_ALL", "C.UTF-8");
    Process process = r.start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}

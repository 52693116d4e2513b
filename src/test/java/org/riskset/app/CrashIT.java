package org.riskset.app;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.riskset.Client;
import org.riskset.app.postgres.ProgramRun;
import org.riskset.cohort.Ward;

/** One node on its embedded database, under concurrent writes. */
@Timeout(300)
@ExtendWith(TestRun.Resolver.class)
class CrashIT {
  private Path folder;

  @BeforeEach
  void createFolder() throws IOException {
    folder = TestDatabase.temporaryFolder();
  }

  @AfterEach
  void deleteFolder() throws IOException {
    TestDatabase.delete(folder);
  }

  private ProcessHandle postmaster() throws IOException {
    return ProcessHandle.of(
            Long.parseLong(
                Files.readAllLines(folder.resolve("postgres/cluster/postmaster.pid")).get(0)))
        .orElseThrow();
  }

  private void killPostgres() throws IOException {
    ProcessHandle postmaster = postmaster();
    List<ProcessHandle> children = postmaster.children().toList();
    postmaster.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
  }

  @Test
  void postgresKilledThenTheJvmThenBoth(TestRun run) throws Exception {
    int port = Product.freePort();
    Product node = Product.serve(run.withEmptyDatabase(folder), port);
    Client cohort = node.admin().create(Ward.JSON);
    try (Writers writers = new Writers(cohort)) {
      writers.awaitProgress();
      cohort.read("analyses/kaplan-meier");
      killPostgres();
      writers.await503();
      writers.awaitProgress();
      node.settle();
      cohort.verify();
      assertThat(node.output())
          .contains("PostgreSQL had stopped, and runs again")
          .doesNotContain("W0-", "Incident");

      node.kill();
      node = Product.serve(folder, port);
      writers.awaitProgress();

      node.kill();
      killPostgres();
      node = Product.serve(folder, port);
      writers.finishAndCheck(cohort);
    } finally {
      node.close();
    }
  }

  @Test
  void theDiskFull() throws Exception {
    assumeTrue(
        ProgramRun.run(
                List.of(
                    "mount", "-t", "tmpfs", "-o", "size=200m,mode=711", "none", folder.toString()))
            .succeeded(),
        "this user may not mount a small disk");
    try (Product node = Product.serve(folder, Product.freePort())) {
      Client cohort = node.admin().create(Ward.JSON);
      try (Writers writers = new Writers(cohort)) {
        writers.awaitProgress();
        Path ballast = folder.resolve("ballast");
        assertThatThrownBy(() -> Files.write(ballast, new byte[200 << 20]))
            .isInstanceOf(IOException.class);
        writers.await503();
        cohort.upload("imports", "id\n" + "p\n".repeat(50_000), "{}").refused(503, "space");
        // With no room to recover in, PostgreSQL stays away until there is some.
        killPostgres();
        Patience.until("readiness fails", () -> !node.isReady());
        Files.delete(ballast);
        writers.awaitProgress();
        node.settle();
        writers.finishAndCheck(cohort);
      }
    } finally {
      ProgramRun.run(List.of("umount", "--lazy", folder.toString()));
    }
  }
}

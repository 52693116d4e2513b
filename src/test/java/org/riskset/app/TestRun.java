package org.riskset.app;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;

/**
 * What the integration tests of one JVM share. Each part starts when a test first asks for it, and
 * JUnit closes them all after the last test, passed or failed.
 *
 * <p>A class with {@code @ExtendWith(TestRun.Resolver.class)} takes it as a parameter.
 */
final class TestRun implements AutoCloseable {
  private BlankDataFolder blank;
  private Cluster cluster;
  private Demo demo;
  private Chromium chromium;

  private TestRun() {}

  static final class Resolver implements ParameterResolver {
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
      return parameter.getParameter().getType() == TestRun.class;
    }

    @Override
    public TestRun resolveParameter(ParameterContext parameter, ExtensionContext context) {
      return context
          .getStore(ExtensionContext.StoreScope.LAUNCHER_SESSION, ExtensionContext.Namespace.GLOBAL)
          .computeIfAbsent(TestRun.class, key -> new TestRun(), TestRun.class);
    }
  }

  /**
   * Gives a folder an empty embedded database, and returns the folder. A test of what the product
   * does with a new folder must not use this.
   */
  Path withEmptyDatabase(Path folder) throws IOException, InterruptedException {
    if (blank == null) {
      blank = BlankDataFolder.create();
    }
    blank.copyTo(folder);
    return folder;
  }

  /** A new database with its own roles, on the cluster that tests share. */
  Installation installation() throws Exception {
    if (cluster == null) {
      cluster = Cluster.start(withEmptyDatabase(TestDatabase.temporaryFolder()));
    }
    return Installation.sharing(cluster);
  }

  /** For a test that stops the cluster, or changes its settings. */
  Installation installationWithOwnCluster() throws Exception {
    return Installation.owning(Cluster.start(withEmptyDatabase(TestDatabase.temporaryFolder())));
  }

  Demo demo() throws IOException, InterruptedException {
    if (demo == null) {
      demo = Demo.start(withEmptyDatabase(TestDatabase.temporaryFolder()));
    }
    return demo;
  }

  Chromium chromium() {
    if (chromium == null) {
      chromium = Chromium.launch();
    }
    return chromium;
  }

  @Override
  public void close() throws IOException {
    try (BlankDataFolder last = blank;
        Cluster third = cluster;
        Demo second = demo;
        Chromium first = chromium) {
      // Closes each part that started, even if another fails to close.
    }
  }
}

package org.riskset.app;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;

/** An archive of the product's classes, which takes about a third off each of its many starts. */
final class ClassArchive {
  private static String options;

  private ClassArchive() {}

  /** The JVM options of a product under test. The first call makes the archive. */
  static synchronized String javaOptions() throws IOException {
    if (options == null) {
      String given = System.getProperty("product.java-options", "");
      options =
          given.isEmpty() ? "" : given + " -Xlog:cds*=off -XX:SharedArchiveFile=" + create(given);
    }
    return options;
  }

  private static Path create(String given) throws IOException {
    Path archive = Path.of("target", "classes-" + ProcessHandle.current().pid() + ".jsa");
    Path folder = TestDatabase.temporaryFolder();
    String dumping = given + " -Xlog:cds*=off -XX:ArchiveClassesAtExit=" + archive;
    try {
      Product.launch("serve", folder, Product.freePort(), Map.of(Product.JAVA_OPTIONS, dumping))
          .ready()
          .close();
    } catch (InterruptedException interrupted) {
      Thread.currentThread().interrupt();
      throw new IOException(interrupted);
    } finally {
      TestDatabase.delete(folder);
    }
    return archive;
  }
}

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
      // The launch that makes the archive asks for the options too, and replaces them.
      options = System.getProperty("product.java-options", "");
      if (!options.isEmpty()) {
        options += " -Xlog:cds*=off -XX:SharedArchiveFile=" + create();
      }
    }
    return options;
  }

  private static Path create() throws IOException {
    Path archive = Path.of("target", "classes-" + ProcessHandle.current().pid() + ".jsa");
    Path folder = TestDatabase.temporaryFolder();
    String dumping = options + " -Xlog:cds*=off -XX:ArchiveClassesAtExit=" + archive;
    try {
      Product.launch("serve", folder, Product.freePort(), Map.of("RISKSET_JAVA_OPTIONS", dumping))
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

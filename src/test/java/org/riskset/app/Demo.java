package org.riskset.app;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** The packaged demo, ready and with the tests' admin token. Closing deletes its data folder. */
record Demo(Product server, Path folder) implements AutoCloseable {
  static Demo start(Path folder) throws IOException, InterruptedException {
    Map<String, String> environment =
        Product.withInbox(
            Map.of("RISKSET_ADMIN_TOKEN", TestDatabase.ADMIN_TOKEN),
            Files.createDirectory(folder.resolve("inbox")));
    return new Demo(
        Product.launch("demo", folder, Product.freePort(), environment).ready(), folder);
  }

  @Override
  public void close() throws IOException {
    server.close();
    TestDatabase.delete(folder);
  }
}

package org.riskset.app;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code riskset serve}. */
@Command(name = "serve", description = "Run the service until it is stopped.")
final class ServeCommand implements Callable<Integer> {
  @Mixin private ServerOptions options = new ServerOptions();

  @Override
  public Integer call() throws InterruptedException {
    return Server.run(options, System.getenv(), server -> System.out.print(server.announcement()));
  }
}

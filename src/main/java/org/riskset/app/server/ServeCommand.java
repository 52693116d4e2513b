package org.riskset.app.server;

import java.util.concurrent.Callable;
import org.riskset.app.host.ServerOptions;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code riskset serve}. */
@Command(name = "serve", description = "Run the service until it is stopped.")
public final class ServeCommand implements Callable<Integer> {
  @Mixin private ServerOptions options = new ServerOptions();

  @Override
  public Integer call() throws InterruptedException {
    return Server.run(options, System.getenv(), server -> System.out.print(server.announcement()));
  }
}

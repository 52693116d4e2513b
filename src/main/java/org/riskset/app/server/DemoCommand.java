package org.riskset.app.server;

import java.util.concurrent.Callable;
import org.riskset.app.client.ApiClient;
import org.riskset.app.host.ServerOptions;
import org.riskset.app.host.Shell;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code riskset demo}. */
@Command(
    name = "demo",
    description = "Run the service with three published cohorts and a synthetic epidemic.")
public final class DemoCommand implements Callable<Integer> {
  @Mixin private ServerOptions options = new ServerOptions();

  @Override
  public Integer call() throws InterruptedException {
    return Server.run(options, System.getenv(), DemoCommand::loadAndInvite);
  }

  private static void loadAndInvite(Server server) {
    ApiClient api = new ApiClient(server.address().url(), server.token().value());
    for (Sample sample : Sample.values()) {
      System.out.println(sample.loadOnce(api));
    }
    System.out.print(server.announcement());
    System.out.printf(
        "Try, in another terminal:%n  curl -H \"Authorization: Bearer %s\" %s%n",
        server.token().inShell(),
        Shell.quote(
            api.uri("cohorts/heart/analyses/kaplan-meier?by=transplant&times=30,90,365")
                .toString()));
  }
}

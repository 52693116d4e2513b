package org.riskset.app.server;

import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.riskset.app.client.ApiClient;
import org.riskset.app.host.ServerOptions;
import org.riskset.app.host.Shell;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code riskset demo}. */
@Command(
    name = "demo",
    description =
        "Run the service with three published cohorts, a synthetic epidemic and a synthetic clinic.")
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
    // This comes first, since the first administrator is created only while there are no users.
    StringBuilder invitation = new StringBuilder(server.announcement());
    List<String> samples =
        Stream.of(Sample.values()).filter(sample -> sample.isIn(api)).map(Sample::id).toList();
    invitation.append(String.format("To see the samples in another role, sign in:%n"));
    for (DemoAccount account : DemoAccount.values()) {
      invitation.append(String.format("  %s%n", account.createOnce(api, server.folder(), samples)));
    }
    System.out.print(invitation);
    System.out.printf(
        "Try, in another terminal:%n  curl -H \"Authorization: Bearer %s\" %s%n",
        server.token().inShell(),
        Shell.quote(
            api.uri("cohorts/heart/analyses/kaplan-meier?by=transplant&times=30,90,365")
                .toString()));
  }
}

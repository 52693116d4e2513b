package org.riskset.app.cli;

import io.quarkus.runtime.annotations.QuarkusMain;
import java.io.IOException;
import java.io.InputStream;
import java.util.Properties;
import org.riskset.app.client.AdminCommand;
import org.riskset.app.client.ExportCommand;
import org.riskset.app.client.ImportCommand;
import org.riskset.app.server.DemoCommand;
import org.riskset.app.server.ServeCommand;
import org.riskset.base.Refusal;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/**
 * The command line. Each command is a class listed in {@code subcommands}, and reports failure by
 * throwing a {@link Refusal}.
 */
@QuarkusMain
@Command(
    name = "riskset",
    description = "Tracks clinical cohorts and answers survival analyses, live.",
    subcommands = {
      ServeCommand.class,
      DemoCommand.class,
      ImportCommand.class,
      ExportCommand.class,
      AdminCommand.class,
      CheckCommand.class,
      PublicKeyCommand.class,
      BackupCommand.class,
      RestoreCommand.class,
      UpkeepCommands.Verify.class,
      UpkeepCommands.Rebuilding.class,
      UpkeepCommands.Migrate.class
    },
    mixinStandardHelpOptions = true,
    versionProvider = Main.Version.class,
    showDefaultValues = true,
    sortOptions = false,
    scope = ScopeType.INHERIT)
public final class Main {
  private Main() {}

  public static void main(String... arguments) {
    System.exit(commandLine().execute(arguments));
  }

  public static CommandLine commandLine() {
    return new CommandLine(new Main())
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((failure, arguments) -> misused(failure))
        .setExecutionExceptionHandler(Main::failed);
  }

  private static int misused(ParameterException failure) {
    CommandLine command = failure.getCommandLine();
    command
        .getErr()
        .printf(
            "riskset: %s. See ./%s --help.%n",
            failure.getMessage(), command.getCommandSpec().qualifiedName());
    return CommandLine.ExitCode.USAGE;
  }

  private static int failed(Exception failure, CommandLine command, ParseResult parsed)
      throws Exception {
    if (failure instanceof Refusal refusal) {
      command.getErr().println("riskset: " + refusal.detail());
      return CommandLine.ExitCode.SOFTWARE;
    }
    throw failure;
  }

  /** The version that Maven wrote into the jar. */
  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() throws IOException {
      Properties build = new Properties();
      try (InputStream file =
          Main.class.getResourceAsStream("/META-INF/maven/org.riskset/riskset/pom.properties")) {
        if (file != null) {
          build.load(file);
        }
      }
      return new String[] {"Riskset " + build.getProperty("version", "(not packaged)")};
    }
  }
}

package org.riskset.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.app.host.Shell;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.JobOutcome;
import org.riskset.intake.result.JobProgress;
import org.riskset.log.upkeep.ImportJobs;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code riskset import}. */
@Command(
    name = "import",
    description = "Import a file into a cohort of a running server.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {
      "0:The whole file was taken.",
      "1:It could not be tried, or was interrupted.",
      "2:The command was mistyped.",
      "3:The file was refused, and nothing was stored.",
      "4:It was taken, less the patients with problems."
    })
public final class ImportCommand implements Callable<Integer> {
  private static final int REFUSED = 3;
  private static final int PARTLY_TAKEN = 4;
  private static final int CAUSES_SHOWN = 20;
  private static final long POLL_MILLISECONDS = 250;

  private record Ended(String state, JobOutcome outcome) {}

  @Parameters(index = "0", paramLabel = "COHORT", description = "The cohort's id.")
  private String cohort = "";

  @Parameters(index = "1", paramLabel = "FILE", description = "A table, or a FHIR export.")
  private Path file = Path.of("");

  @Option(
      names = "--mapping",
      paramLabel = "FILE",
      description = "The mapping, as JSON. By default, that of the cohort's last import.")
  private @Nullable Path mapping;

  @Option(names = "--dry-run", description = "Report, and store nothing.")
  private boolean dryRun;

  @Option(names = "--skip", description = "Leave out the patients with problems.")
  private boolean skip;

  @Option(names = "--correct", description = "Let the file correct recorded facts.")
  private boolean correct;

  @Option(
      names = "--problems",
      paramLabel = "FILE",
      description = "Save the problems here, as CSV or xlsx.")
  private @Nullable Path problems;

  @Mixin private ClientOptions client = new ClientOptions();
  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() throws InterruptedException {
    ApiClient api = client.connect(System.getenv());
    PrintWriter err = requireNonNull(spec).commandLine().getErr();
    String imports = ClientOptions.cohortPath(cohort) + "/imports";
    String query =
        "?dryRun="
            + dryRun
            + (skip ? "&onProblem=skip" : "")
            + (correct ? "&onConflict=correct" : "");
    byte[] json = mapping == null ? lastMapping(api, imports) : ClientOptions.read(mapping);
    String job = imports + "/jobs/" + api.uploadInBackground(imports + query, file, json);
    Ended ended = await(api, job, err);
    JobOutcome outcome = ended.outcome();
    report(outcome, requireNonNull(spec).commandLine().getOut(), err);
    if (problems != null) {
      api.download(job + "?format=" + ExportCommand.formatOf(problems), problems, bytes -> {});
    }
    return switch (ended.state()) {
      case "done" -> outcome.report().problemCount() > 0 ? PARTLY_TAKEN : 0;
      case "refused" -> REFUSED;
      default -> 1;
    };
  }

  private static byte[] lastMapping(ApiClient api, String imports) {
    JsonNode earlier = api.get(imports).path("imports");
    if (earlier.isEmpty()) {
      throw Refusal.invalid(
          "This cohort has no earlier import to take a mapping from. Give --mapping.");
    }
    return Preview.reusable(earlier.get(earlier.size() - 1).path("mapping"))
        .toString()
        .getBytes(UTF_8);
  }

  private static Ended await(ApiClient api, String job, PrintWriter err)
      throws InterruptedException {
    try (ProgressBar bar = new ProgressBar(err)) {
      while (true) {
        JsonNode response = api.get(job);
        JobProgress progress = ApiClient.read(response, JobProgress.class);
        String state = progress.state();
        if (Words.find(ImportJobs.State.class, state).map(ImportJobs.State::isOver).orElse(true)) {
          return new Ended(state, JobOutcome.read(response));
        }
        bar.show(state, progress.done(), requireNonNullElse(progress.total(), 0L), "rows");
        Thread.sleep(POLL_MILLISECONDS);
      }
    }
  }

  private void report(JobOutcome outcome, PrintWriter out, PrintWriter err) {
    ImportReportJson report = outcome.report();
    report.notes().forEach(note -> out.println(Shell.printable(note)));
    report.causes().stream().limit(CAUSES_SHOWN).map(ImportCommand::describe).forEach(err::println);
    if (report.problemCount() > 1) {
      err.printf("There are %s problems in all. --problems saves them.%n", report.problemCount());
    }
    if (outcome.detail() != null) {
      err.println("riskset: " + Shell.printable(outcome.detail()));
    } else {
      out.println(Shell.printable(report.summary().text()));
      out.printf(
          "%s rows: %s events %s, %s patients new, %s left out. The log is at position %s.%n",
          report.rows(),
          report.appended(),
          dryRun ? "would be appended" : "appended",
          report.enrolled(),
          report.patientsSkipped(),
          report.position());
    }
  }

  private static String describe(ImportReportJson.Cause cause) {
    String rows =
        cause.examples().stream()
            .filter(cell -> cell.row() != null)
            .map(cell -> cell.place().toString())
            .collect(Collectors.joining(", "));
    boolean more = cause.count() > cause.examples().size();
    return Shell.printable(
        cause.message() + (rows.isEmpty() ? "" : " (row " + rows + (more ? ", …)" : ")")));
  }
}

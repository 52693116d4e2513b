package org.riskset.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Arguments;
import org.riskset.base.Refusal;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code riskset export}. */
@Command(
    name = "export",
    description = "Save a cohort's rows, its log or an analysis from a running server.",
    exitCodeListHeading = "Exit codes:%n",
    exitCodeList = {
      "0:The file is whole.",
      "1:It failed, and any earlier file is untouched.",
      "2:The command was mistyped."
    })
public final class ExportCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "COHORT", description = "The cohort's id.")
  private String cohort = "";

  @Parameters(
      index = "1",
      paramLabel = "WHAT",
      description = "rows, events or analyses/NAME, with any query, as in 'rows?event=death'.")
  private String what = "";

  @Parameters(
      index = "2",
      paramLabel = "FILE",
      description = "Its ending chooses the form: .csv, .xlsx or .json.")
  private Path file = Path.of("");

  @Option(names = "--portuguese", description = "Write CSV as Portuguese Excel expects it.")
  private boolean portuguese;

  @Mixin private ClientOptions client = new ClientOptions();
  @Spec private @Nullable CommandSpec spec;

  @Override
  public Integer call() {
    String[] parts = what.split("\\?", 2);
    if (!parts[0].matches("rows|events|analyses(/[a-z-]+)+")) {
      throw Refusal.malformed(
          "Cannot export %s. Choose rows, events or analyses/NAME.", quote(parts[0]));
    }
    if (parts[0].equals("events") && formatOf(file).equals("json")) {
      throw Refusal.malformed(
          "As JSON the log comes a page at a time. Export it as .csv or .xlsx.");
    }
    StringJoiner query =
        new StringJoiner("&", "?", "")
            .add("format=" + formatOf(file))
            .add("locale=" + (portuguese ? "pt" : "en"));
    Arguments.parse(parts.length > 1 ? parts[1] : "")
        .forEach(
            (name, values) ->
                values.forEach(
                    value ->
                        query.add(
                            URLEncoder.encode(name, UTF_8)
                                + "="
                                + URLEncoder.encode(value, UTF_8))));
    ApiClient api = client.connect(System.getenv());
    String position;
    try (ProgressBar bar = new ProgressBar(requireNonNull(spec).commandLine().getErr())) {
      position =
          api.download(
              ClientOptions.cohortPath(cohort) + "/" + parts[0] + query,
              file,
              bytes -> bar.show("saving", bytes, 0, "bytes"));
    }
    requireNonNull(spec)
        .commandLine()
        .getOut()
        .printf("Saved %s, as of position %s.%n", file, position);
    return 0;
  }

  static String formatOf(Path file) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    return name.endsWith(".xlsx") ? "xlsx" : name.endsWith(".json") ? "json" : "csv";
  }
}

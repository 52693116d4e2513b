package org.riskset.render.r;

import java.util.ArrayList;
import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;

/**
 * A script that stands alone: the question as a list called {@code ask}, and the functions that
 * answer it. It calls R's own packages where they take the rows at hand, and else writes out the
 * formula.
 */
public final class RScript {

  private static final String FORM =
      """
      # %s of the cohort %s, as of position %d.
      # Run it in the folder that holds the file named below. It needs %s.
      library(survival)

      %s

      %s

      rows <- read_rows()
      result <- Filter(NROW, %s(rows))
      print(result)
      """;

  private RScript() {}

  public static String of(Answer answer, RInput input) {
    String entry = "analyse_" + answer.analysis().name().replaceAll("[-/]", "_");
    String functions =
        new RLibrary(answer.analysis().r().variants(answer)).neededBy(entry, "read_rows");
    return FORM.formatted(
        answer.analysis().name(),
        answer.head().id(),
        answer.head().position(),
        functions.contains("cmprsk::cuminc(") || functions.contains("cmprsk::crr(")
            ? "the packages survival and cmprsk"
            : "the package survival",
        new RSettings(answer, input).usedBy(functions),
        functions,
        entry);
  }

  /** Where the script's output departs from the answer. */
  public static List<Message> caveats(Answer answer) {
    List<Message> caveats = new ArrayList<>(answer.analysis().r().caveats(answer));
    if (answer.isUnsettled()) {
      caveats.add(
          Message.of(
              "Where this page has no estimate or test, R may print the number at which its search stopped, or fail. Do not report that number."));
    }
    return caveats;
  }
}

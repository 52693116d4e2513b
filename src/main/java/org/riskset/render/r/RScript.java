package org.riskset.render.r;

import java.util.ArrayList;
import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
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
      result <- Filter(NROW, %s)
      print(result)
      """;

  private RScript() {}

  public static String of(Answer answer, RInput input) {
    String entry = "analyse_" + answer.analysis().name().replaceAll("[-/]", "_");
    RSettings settings = new RSettings(answer, input);
    List<RCode> variants = new ArrayList<>(answer.analysis().r().variants(answer));
    if (!settings.splines().isEmpty()) {
      variants.add(new RCode(RScript.class, "splines.R"));
    }
    String call = call(answer, entry);
    String functions = new RLibrary(variants).neededBy(call + " read_rows");
    return FORM.formatted(
        answer.analysis().name(),
        answer.head().id(),
        answer.head().position(),
        functions.contains("cmprsk::cuminc(") || functions.contains("cmprsk::crr(")
            ? "the packages survival and cmprsk"
            : "the package survival",
        settings.usedBy(functions),
        functions,
        call);
  }

  /** Weights come before an analysis, and contrasts after it. */
  private static String call(Answer answer, String entry) {
    String call =
        answer.parameters().has(Presentation.ADJUST)
            ? "adjust_groups(rows, " + entry + ")"
            : entry + "(rows)";
    return answer.parameters().path("contrast").asBoolean() ? "add_contrasts(" + call + ")" : call;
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

package org.riskset.render.r;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.result.Warning;

/**
 * A script that stands alone: the question as a list called {@code ask}, and the functions that
 * answer it. It calls R's own packages where they take the rows at hand, and else writes out the
 * formula.
 */
public final class RScript {
  /** cmprsk multiplies two counts of patients as a 32-bit integer. */
  private static final int MOST_FOR_CMPRSK = 46_340;

  private static final Set<Warning.Code> UNSETTLED =
      Set.of(Warning.Code.INFINITE_COEFFICIENT, Warning.Code.NOT_CONVERGED);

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
    String functions = new RLibrary(variants(answer)).neededBy(entry, "read_rows");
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
    JsonNode given = answer.parameters();
    List<Message> caveats = new ArrayList<>();
    if (given.path("bootstrap").asInt() > 0
        && (isSemiparametric(given)
            || given.hasNonNull("cured")
            || given.hasNonNull("covariate"))) {
      caveats.add(
          Message.of(
              "R draws its own resamples, so errors, limits and p-values that come from them agree only roughly."));
    }
    if (answer.fields().has("flow")) {
      caveats.add(
          Message.of(
              "It leaves out the flow of patients, since those who were excluded have no rows."));
    }
    if (warns(answer, UNSETTLED)) {
      caveats.add(
          Message.of(
              "Where this page has no estimate or test, R may print the number at which its search stopped, or fail. Do not report that number."));
    }
    return caveats;
  }

  private static boolean warns(Answer answer, Set<Warning.Code> codes) {
    return answer.warnings().stream().map(Warning::code).anyMatch(codes::contains);
  }

  private static boolean isSemiparametric(JsonNode given) {
    return given.path("model").asText().equals("semiparametric");
  }

  private static List<String> variants(Answer answer) {
    JsonNode given = answer.parameters();
    List<String> variants = new ArrayList<>();
    if (isSemiparametric(given)) {
      variants.add("cure-semiparametric");
    }
    // Beside an infinite coefficient, survreg can lose the finite ones too.
    if (!answer.plain() || warns(answer, UNSETTLED)) {
      return variants;
    }
    variants.add("survreg");
    if (isOfFullRank(answer.fields())) {
      if (!Set.of("gehan", "tarone-ware").contains(given.path("weights").asText())
          && given.path("gamma").asDouble() == 0) {
        variants.add("survdiff");
      }
      if (answer.fields().path("patients").asLong() <= MOST_FOR_CMPRSK) {
        variants.add("cuminc");
        if (given.path("strata").isEmpty() && !warns(answer, Set.of(Warning.Code.TERM_DROPPED))) {
          variants.add("crr");
        }
      }
    }
    return variants;
  }

  /** The packages' tests fail on a variance that cannot be inverted. */
  private static boolean isOfFullRank(JsonNode fields) {
    return !fields.has("test")
        || (fields.path("test").path("df").asInt(-1) == fields.path("groups").size() - 1
            && fields.path("pairs").valueStream().allMatch(pair -> pair.hasNonNull("p")));
  }
}

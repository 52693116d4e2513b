package org.riskset.method.logrank;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.Comparisons;
import org.riskset.method.curve.Curves;
import org.riskset.method.logrank.LogRankResult.Pair;
import org.riskset.result.TableSource;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.ChiSquareTest;
import org.riskset.stats.Multiplicity;
import org.riskset.stats.RiskTable;
import org.riskset.stats.curve.LogRank;

/** {@code log-rank}. */
public final class LogRankAnalysis {
  private static final int MOST_GROUPS = 200;
  private static final int MOST_PAIRED = 30;

  enum Weighting {
    LOG_RANK,
    GEHAN,
    TARONE_WARE,
    PETO,
    FLEMING_HARRINGTON
  }

  static final Parameter<Weighting> WEIGHTS =
      Parameter.choice("weights", Weighting.LOG_RANK, Message.of("How event times are weighted."))
          .seldomUsed();
  private static final Parameter<Double> RHO =
      Parameter.number(
              "rho",
              Parameter.Range.NOT_NEGATIVE,
              Message.of(
                  "The exponent of survival in the Fleming-Harrington weight. It stresses early times."))
          .orElse("0")
          .seldomUsed();
  static final Parameter<Double> GAMMA =
      Parameter.number(
              "gamma",
              Parameter.Range.NOT_NEGATIVE,
              Message.of(
                  "The exponent of 1 minus survival in the Fleming-Harrington weight. It stresses late times."))
          .orElse("0")
          .seldomUsed();
  private static final Parameter<Multiplicity> PAIRWISE =
      Parameter.choice(
          "pairwise",
          Multiplicity.class,
          Message.of("Also test each pair of groups, with this adjustment."));

  public static final Analysis ANALYSIS =
      Analysis.of(
              "log-rank",
              Message.of("Log-rank test"),
              LogRankResult.class,
              LogRankAnalysis::run,
              new LogRankInR())
          .taking(WEIGHTS, RHO, GAMMA, PAIRWISE)
          .showing(
              Curves.GROUPS,
              Comparisons.TEST,
              TableSource.of(Message.of("Pairs"), LogRankResult::pairs))
          .describedAs(LogRankAnalysis::methods);

  private LogRankAnalysis() {}

  private static LogRankResult run(AnalysisContext context) {
    RiskTally.Tables tables =
        Comparisons.tables(context, context.arguments().has(PAIRWISE) ? MOST_PAIRED : MOST_GROUPS);
    LogRank.Weights weights = weights(context);
    LogRank test = LogRank.of(tables.strata(), weights);
    List<LogRankResult.Group> groups =
        IntStream.range(0, tables.arms().size())
            .mapToObj(
                i ->
                    new LogRankResult.Group(
                        Curves.heading(tables.arms().get(i)), test.observed(i), test.expected(i)))
            .toList();
    return new LogRankResult(
        Comparisons.checked(context, test.test()),
        groups,
        context
            .arguments()
            .find(PAIRWISE)
            .map(method -> pairs(tables, weights, method))
            .orElse(null));
  }

  private static LogRank.Weights weights(AnalysisContext context) {
    if (context.get(WEIGHTS) != Weighting.FLEMING_HARRINGTON
        && context.get(RHO) + context.get(GAMMA) > 0) {
      throw Refusal.invalid("rho and gamma go with weights=fleming-harrington.");
    }
    return switch (context.get(WEIGHTS)) {
      case LOG_RANK -> LogRank.Weights.EQUAL;
      case GEHAN -> LogRank.Weights.GEHAN;
      case TARONE_WARE -> LogRank.Weights.TARONE_WARE;
      case PETO -> LogRank.Weights.PETO;
      case FLEMING_HARRINGTON ->
          LogRank.Weights.flemingHarrington(context.get(RHO), context.get(GAMMA));
    };
  }

  private static List<Pair> pairs(
      RiskTally.Tables tables, LogRank.Weights weights, Multiplicity method) {
    List<Pair> pairs = new ArrayList<>();
    for (int a = 0; a < tables.arms().size(); a++) {
      for (int b = a + 1; b < tables.arms().size(); b++) {
        pairs.add(pair(tables, weights, a, b));
      }
    }
    double[] adjusted = method.adjust(pairs.stream().mapToDouble(Pair::p).toArray());
    for (int i = 0; i < adjusted.length; i++) {
      Pair pair = pairs.get(i);
      pairs.set(i, new Pair(pair.first(), pair.second(), pair.statistic(), pair.p(), adjusted[i]));
    }
    return pairs;
  }

  private static Pair pair(RiskTally.Tables tables, LogRank.Weights weights, int a, int b) {
    List<List<RiskTable>> strata =
        tables.strata().stream().map(groups -> List.of(groups.get(a), groups.get(b))).toList();
    ChiSquareTest test = requireNonNullElse(LogRank.of(strata, weights).test(), ChiSquareTest.NONE);
    return new Pair(
        tables.arms().get(a).group().name(),
        tables.arms().get(b).group().name(),
        test.statistic(),
        test.p(),
        Double.NaN);
  }

  private static Message methods(Presentation in) {
    Message test =
        in.get(WEIGHTS) == Weighting.LOG_RANK
            ? Message.of("Groups are compared by the log-rank test.")
            : Message.of(
                "Groups are compared by a log-rank test with the weights of %s.", in.word(WEIGHTS));
    return in.find(PAIRWISE).isEmpty()
        ? test
        : Message.of("%s The p-values of pairs are adjusted after %s.", test, in.word(PAIRWISE));
  }
}

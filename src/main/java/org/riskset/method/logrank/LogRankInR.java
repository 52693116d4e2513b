package org.riskset.method.logrank;

import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.analysis.RCode;

/** Calls {@code survdiff} where it takes the rows and the weights. */
final class LogRankInR extends RCode {
  LogRankInR() {
    super(LogRankInR.class, "log-rank.R");
  }

  @Override
  public List<RCode> variants(Answer answer) {
    LogRankResult result = (LogRankResult) answer.result();
    LogRankAnalysis.Weighting weights = answer.used(LogRankAnalysis.WEIGHTS).orElseThrow();
    boolean offered =
        weights != LogRankAnalysis.Weighting.GEHAN
            && weights != LogRankAnalysis.Weighting.TARONE_WARE
            && answer.used(LogRankAnalysis.GAMMA).orElseThrow() == 0;
    boolean invertible =
        result.hasFullRank()
            && result.allPairs().stream().noneMatch(pair -> Double.isNaN(pair.p()));
    return suitsPackages(answer) && offered && invertible
        ? List.of(new RCode(LogRankInR.class, "survdiff.R"))
        : List.of();
  }
}

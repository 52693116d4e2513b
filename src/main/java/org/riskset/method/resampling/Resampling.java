package org.riskset.method.resampling;

import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.result.Warning;
import org.riskset.stats.model.Bootstrap;

/** How many resamples a request draws, and what is said of them. */
public final class Resampling {
  public static final Parameter<Long> BOOTSTRAP =
      Parameter.whole(
              "bootstrap",
              0,
              10_000,
              Message.of("How many resamples to draw, where the method needs them."))
          .orElse("200")
          .seldomUsed();
  public static final Parameter<Long> SEED =
      Parameter.whole(
              "seed", 0, Integer.MAX_VALUE, Message.of("The same seed gives the same resamples."))
          .orElse("1")
          .seldomUsed();
  public static final Message IN_R =
      Message.of(
          "R draws its own resamples, so errors, limits and p-values that come from them agree only roughly.");

  private Resampling() {}

  public static Bootstrap of(AnalysisContext context) {
    return new Bootstrap(context.get(BOOTSTRAP).intValue(), context.get(SEED));
  }

  public static void warnOfLost(AnalysisContext context, int refits, Bootstrap bootstrap) {
    if (refits < bootstrap.resamples()) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Some resamples had an infinite coefficient or did not converge. The errors come from the other %s, and are understated.",
          refits);
    }
  }
}

package org.riskset.method.contrast;

import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.curve.Curves;
import org.riskset.result.Warning;
import org.riskset.stats.Estimate;

/** What a request asks to have compared. */
public final class Contrasts {
  public static final Parameter<Boolean> CONTRAST =
      Parameter.flag(
              "contrast",
              Message.of(
                  "Give each group's difference and ratio to the first, at the chosen times and for any restricted mean."))
          .seldomUsed()
          .listedIfGiven();

  private final boolean asked;
  private final boolean atTimes;
  private final double level;

  private Contrasts(AnalysisContext context) {
    asked = context.get(CONTRAST);
    atTimes = asked && context.arguments().has(Curves.TIMES);
    level = context.level();
  }

  /**
   * Checks a request for curves of the groups of {@code by}. Their rows must have been read.
   *
   * @param groups how many have patients
   */
  public static Contrasts of(AnalysisContext context, int groups) {
    if (context.get(CONTRAST)) {
      requireFixedGroups(context, CONTRAST);
      requireSomething(context);
      warnIfAlone(context, groups);
    }
    return new Contrasts(context);
  }

  public static void warnIfAlone(AnalysisContext context, int groups) {
    if (groups < 2) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Fewer than two groups have patients, so there is nothing to compare.");
    }
  }

  /** Refuses groups that are absent, or that share patients. Their rows must have been read. */
  public static void requireFixedGroups(AnalysisContext context, Parameter<?> asking) {
    List<String> by = context.get(CommonParameters.BY);
    if (by.isEmpty()) {
      throw Refusal.invalid("%s compares groups. Name a category in by.", asking.name());
    }
    if (!by.containsAll(context.get(CommonParameters.STRATA))) {
      throw Refusal.invalid(
          "%s has no strata. Name that category in adjust, or choose one of its levels with where.",
          asking.name());
    }
    by.forEach(name -> requireFixed(context, asking, name));
  }

  /** Refuses a category that changes over time in the rows that were last read. */
  public static void requireFixed(AnalysisContext context, Parameter<?> asking, String name) {
    if (context.totals().varying().contains(name)) {
      throw Refusal.invalid(
          "%s needs fixed groups, and %s changes over time. Fix them at a time with landmark, or use a baseline covariate of it.",
          asking.name(), name);
    }
  }

  private static void requireSomething(AnalysisContext context) {
    if (!context.arguments().has(Curves.TIMES) && !Curves.hasHorizon(context)) {
      throw Refusal.invalid(
          "contrast compares the groups at chosen times, or by a restricted mean. Give times, or a horizon where the analysis takes one.");
    }
  }

  public static boolean areIn(Presentation in) {
    return in.find(CONTRAST).orElse(false);
  }

  /** The sentence on a method, with that on its contrasts if the answer has any. */
  public static Message described(Presentation in, Message method) {
    return areIn(in)
        ? Message.of(
            "%s Differences and ratios to the first group have Wald's limits and tests, the ratios' on the log scale, with no correction for multiple comparisons.",
            method)
        : method;
  }

  /**
   * The contrast of a row of a curve, if it has one.
   *
   * @param group the index of its group, since the first has none
   */
  public @Nullable Contrast ofRow(int group, Estimate own, Estimate first) {
    return atTimes && group > 0 ? Contrast.of(own, first, level) : null;
  }

  /** The same, from a function that gives any group's estimate by its index. */
  public @Nullable Contrast ofRow(int group, IntFunction<Estimate> estimates) {
    return atTimes && group > 0 ? ofRow(group, estimates.apply(group), estimates.apply(0)) : null;
  }

  /** A restricted mean, from a function that gives any group's by its index. */
  public Contrasted ofMean(int group, IntFunction<Estimate> means) {
    Estimate own = means.apply(group);
    return ofMean(group, own, asked && group > 0 ? means.apply(0) : own);
  }

  /** A restricted mean, with its contrast if it has one. */
  public Contrasted ofMean(int group, Estimate own, Estimate first) {
    return new Contrasted(own, asked && group > 0 ? Contrast.of(own, first, level) : null);
  }
}

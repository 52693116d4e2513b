package org.riskset.method.adjust;

import static org.riskset.base.Message.quote;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.contrast.Contrasts;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Term;
import org.riskset.result.Warning;
import org.riskset.rows.select.Histories;
import org.riskset.rows.select.RowSet;
import org.riskset.rows.select.Selection;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Multinomial;
import org.riskset.stats.states.StateRows;

/**
 * Weights each patient by 1/P(their group), from a multinomial logistic model of their first
 * values. An analysis gets its groups from {@link #arms}, and gives each to {@link #summary}.
 */
public final class Adjustment {
  public static final Parameter<List<Term>> ADJUST =
      Term.parameter(
              Presentation.ADJUST,
              Message.of(
                  "Weight the patients, so that the groups resemble one another in these terms at the start."))
          .seldomUsed()
          .listedIfGiven();

  /** A weight of more than this many times its group's mean is extreme. */
  private static final double MOST_TIMES_MEAN = 10;

  /** A group's weights should add up to everyone's number, to within this factor. */
  private static final double MOST_IMBALANCE = 1.25;

  private Adjustment() {}

  public static boolean isAsked(AnalysisContext context) {
    return context.arguments().has(ADJUST);
  }

  /** Reads the groups' histories. Every patient weighs 1, unless {@code adjust} is given. */
  public static List<Histories.Arm> arms(AnalysisContext context, HistoryTally.Endings endings) {
    if (context.selection().scale() == Selection.Scale.STATE) {
      throw Refusal.invalid(
          "adjust needs one clock for each patient, and scale=state starts one for each stay. Use cox, or another scale.");
    }
    Histories histories = context.histories(columns(context), endings);
    return histories.arms(weights(context, histories));
  }

  /** The categories of the groups, and then the variables of {@code adjust} if it is given. */
  private static List<String> columns(AnalysisContext context) {
    if (!isAsked(context)) {
      return context.grouping();
    }
    List<String> variables = Term.variables(context.get(ADJUST));
    if (variables.isEmpty()) {
      throw Refusal.invalid("adjust needs at least one term. Leave it out for curves as they are.");
    }
    for (String name : variables) {
      if (context.get(CommonParameters.BY).contains(name)) {
        throw Refusal.invalid(
            "adjust: %s makes the groups, so they cannot be made alike in it.", name);
      }
    }
    return Stream.concat(context.grouping().stream(), variables.stream()).distinct().toList();
  }

  /** The weight of each history's patients. */
  private static double[] weights(AnalysisContext context, Histories histories) {
    int[] counts = histories.counts();
    double[] weights = new double[counts.length];
    Arrays.fill(weights, 1);
    if (!isAsked(context)) {
      return weights;
    }
    Contrasts.requireFixedGroups(context, ADJUST);
    if (counts.length > 0) {
      FirstValues distinct =
          new FirstValues(context, columns(context), counts, histories::firstValues);
      Multinomial model = fit(context, distinct.rows(), distinct.counts());
      Arrays.setAll(weights, history -> 1 / model.probability(distinct.rowOf(history)));
    }
    return weights;
  }

  private static Multinomial fit(AnalysisContext context, RowSet rows, int[] counts) {
    List<Term> terms = context.get(ADJUST);
    Design design = ModelData.ofValues(context, terms, rows).design(terms);
    int[] groups = rows.combinations(context.grouping());
    int others = Arrays.stream(groups).max().orElse(0);
    if (others * (design.columns() + 1) > Design.MOST_COLUMNS) {
      throw Refusal.tooLarge(
          "adjust needs a coefficient for each term in each group, and takes at most %s. Use fewer terms or groups.",
          Design.MOST_COLUMNS);
    }
    warnOfConstants(context, design);
    Multinomial model = Multinomial.fit(design, groups, counts);
    if (!model.isRegular()) {
      context.warn(
          Warning.Code.INFINITE_COEFFICIENT,
          "The model of the weights has no maximum: some values of the terms in adjust never occur in some group. No weights can make the groups alike there, so the curves are not fully adjusted. Merge levels, drop a term, or keep to the shared values with where.");
    }
    return model;
  }

  /**
   * As with an outcome that nobody has had at the start, which a reader would take as allowed for.
   */
  private static void warnOfConstants(AnalysisContext context, Design design) {
    List<String> constant =
        IntStream.range(0, design.terms().size())
            .filter(
                term ->
                    IntStream.range(0, design.columns())
                        .filter(column -> design.term(column) == term)
                        .mapToObj(
                            column -> Arrays.stream(design.values(column)).summaryStatistics())
                        .allMatch(range -> range.getMin() == range.getMax()))
            .mapToObj(design.terms()::get)
            .toList();
    if (!constant.isEmpty()) {
      context.warn(
          Warning.Code.TERM_DROPPED,
          "Every patient has the same first value of %s, so adjusting for it changes nothing.",
          String.join(", ", constant));
    }
  }

  /** Describes a group's weights, and warns if they are extreme. It is null without adjust. */
  public static @Nullable Weights summary(AnalysisContext context, String group, StateRows rows) {
    if (!isAsked(context)) {
      return null;
    }
    double patients = (double) rows.patients();
    double total = rows.totalWeight();
    Weights weights = new Weights(rows.largestWeight(), rows.effectivePatients());
    double share = total / context.totals().patients();
    if (weights.max() > MOST_TIMES_MEAN * total / patients
        || weights.effective() < patients / 2
        || Math.max(share, 1 / share) > MOST_IMBALANCE) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "Group %s has extreme weights, since few of its patients resemble some in the other groups. Its adjusted curve and limits are unreliable. Use fewer terms in adjust, or keep to the shared values with where.",
          quote(group));
    }
    return weights;
  }

  /**
   * The sentence on a method, which becomes that on its weighted form if the answer is adjusted.
   */
  public static Message described(Presentation in, Message plain, Message estimator) {
    return in.adjustedFor().isEmpty()
        ? plain
        : Message.of(
            "%s Each patient is weighted by the inverse probability of their group, from a logistic model of their first values of %s. Errors are the infinitesimal jackknife's, with the weights taken as known.",
            estimator, in.adjustedFor());
  }
}

package org.riskset.method.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.model.ratiocurve.RatioCurves;
import org.riskset.method.model.result.CoefficientRow;
import org.riskset.method.model.result.ModelResult;
import org.riskset.result.GroupHeading;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.result.shape.RecordShape;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.SelectionCounts;
import org.riskset.rows.tally.RiskTally;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Coefficient;
import org.riskset.stats.model.Design;

/** What the analyses that fit a model share. */
public final class Models {

  private static final int MOST_GROUPS = 50;
  private static final int EVENTS_PER_COEFFICIENT = 10;

  private Models() {}

  /** An analysis that runs in the pool and, with {@code by}, fits each group on its own. */
  public static <R extends Record & AnalysisResult> Analysis analysis(
      String name,
      Message title,
      Class<R> result,
      Function<AnalysisContext, R> fit,
      RCode r,
      TableSource... own) {
    RecordShape shape = RecordShape.of(RecordShape.type(result));
    Stream<TableSource> curves =
        RatioCurves.TABLES.stream().filter(table -> shape.field(table.path().get(0)).isPresent());
    TableSource[] tables = Stream.concat(Stream.of(own), curves).toArray(TableSource[]::new);
    return Analysis.of(
            name,
            title,
            RecordShape.type(ModelResult.class, RecordShape.type(result)),
            context ->
                context.get(CommonParameters.BY).isEmpty()
                    ? new ModelResult<>(fit.apply(context), null)
                    : perGroup(context, fit),
            r)
        .showing(tables)
        .showing(
            Stream.of(tables)
                .map(table -> table.inEach(AnalysisResult::groups))
                .toArray(TableSource[]::new))
        .with(Analysis.Trait.HEAVY);
  }

  private static <R extends AnalysisResult> ModelResult<R> perGroup(
      AnalysisContext context, Function<AnalysisContext, R> fit) {
    List<RiskTally.Arm> arms = context.groups(context.categories(CommonParameters.BY));
    Group.checkCount(arms.size(), MOST_GROUPS);
    List<ModelResult.Group<R>> groups = new ArrayList<>();
    List<String> used = new ArrayList<>(context.get(CommonParameters.BY));
    for (RiskTally.Arm arm : arms) {
      AnalysisContext part = context.within(arm.group());
      R model = null;
      try {
        model = fit.apply(part);
      } catch (NoAnswer none) {
        part.warn(Warning.Code.FEW_EVENTS, "%s", none.detail());
      }
      used.addAll(part.columns());
      SelectionCounts.Totals totals = part.totals();
      groups.add(
          new ModelResult.Group<>(
              GroupHeading.of(
                  arm.group().name(), arm.group().levels(), totals.patients(), totals.events()),
              model));
    }
    context.count(used); // the answer's own counts are of the rows that the models used
    return new ModelResult<>(null, new ModelResult.EachGroup<>(groups));
  }

  /** The coefficients as an answer lists them, with a warning for each that has no estimate. */
  public static List<CoefficientRow> rows(
      AnalysisContext context, Design design, List<Coefficient> coefficients) {
    List<String> dropped = new ArrayList<>(design.emptyTerms());
    dropped.addAll(named(coefficients, Coefficient.State.DROPPED));
    if (!dropped.isEmpty()) {
      context.warn(
          Warning.Code.TERM_DROPPED,
          "Left out, because constant or collinear with earlier terms: %s.",
          String.join(", ", dropped));
    }
    List<String> infinite = named(coefficients, Coefficient.State.INFINITE);
    if (!infinite.isEmpty()) {
      context.warn(
          Warning.Code.INFINITE_COEFFICIENT,
          "The coefficient of %s is infinite, as happens when a level has no events. There is no estimate, but the likelihood ratio test is still valid.",
          String.join(", ", infinite));
    }
    List<String> undetermined = named(coefficients, Coefficient.State.UNDETERMINED);
    if (!undetermined.isEmpty()) {
      context.warn(
          Warning.Code.INFINITE_COEFFICIENT,
          "Because another coefficient is infinite, the data cannot determine %s. There is no estimate.",
          String.join(", ", undetermined));
    }
    return coefficients.stream().map(c -> CoefficientRow.of(c, context.level())).toList();
  }

  private static List<String> named(List<Coefficient> coefficients, Coefficient.State state) {
    return coefficients.stream().filter(c -> c.state() == state).map(Coefficient::name).toList();
  }

  public static void warnOfFit(AnalysisContext context, boolean converged, int coefficients) {
    if (!converged) {
      context.warn(
          Warning.Code.NOT_CONVERGED,
          "The fit did not converge, so there are no estimates. Try fewer terms.");
    }
    if (context.totals().events() < EVENTS_PER_COEFFICIENT * coefficients) {
      context.warn(
          Warning.Code.FEW_EVENTS,
          "There are fewer than ten events for each coefficient, so the estimates and their limits are unreliable.");
    }
  }

  public static void requireRegular(boolean regular) {
    if (!regular) {
      throw new NoAnswer(
          Message.of(
              "The model has an infinite coefficient or did not converge, so it has no predictions, residuals or checks. Fit it to see which term is at fault, then drop that term or merge its levels."));
    }
  }

  public static void requireTimeZero(SurvivalRows rows) {
    if (IntStream.range(0, rows.size()).anyMatch(row -> rows.start(row) < 0)) {
      throw Refusal.invalid(
          "Some rows start before time 0, where this model is not defined. Use another scale, or from=0.");
    }
  }
}

package org.riskset.method.terms;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.RCode;
import org.riskset.analysis.label.TimedColumn;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.method.model.FittedHazardModel;
import org.riskset.method.model.ModelData;
import org.riskset.method.model.Term;
import org.riskset.method.model.ratiocurve.Ratio;
import org.riskset.method.model.ratiocurve.RatiosOverTime;
import org.riskset.result.Warning;
import org.riskset.result.chart.Grid;
import org.riskset.stats.Sorted;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.model.Design;
import org.riskset.stats.model.Slopes;
import org.riskset.stats.model.TimeCourse;
import org.riskset.stats.model.VaryingEffects;

/** {@code varying}: some of a hazard model's terms change their effect with time. */
public final class Varying {
  private static final int MOST_BREAKS = 20;
  private static final int MOST_STEPS = 20;

  public static final Parameter<List<Term>> VARYING =
      Term.parameter("varying", Message.of("Those of the terms whose effect changes with time."))
          .seldomUsed()
          .listedIfGiven();

  public static final RCode IN_R = new RCode(Varying.class, "varying.R");

  public final VaryingEffects model;
  private final AnalysisContext context;
  private final List<Double> breaks;
  private final List<String> columns;
  private final double firstStart;
  private final DoubleSummaryStatistics eventTimes;

  /** Refits a model with the request's changing effects. */
  public Varying(AnalysisContext context, FittedHazardModel<?> fixed) {
    this.context = context;
    breaks = context.arguments().find(RatiosOverTime.BREAKS).orElse(List.of());
    SurvivalRows rows = fixed.rows();
    firstStart = IntStream.range(0, rows.size()).mapToDouble(rows::start).min().orElseThrow();
    eventTimes =
        IntStream.range(0, rows.size())
            .filter(rows::isEvent)
            .mapToDouble(rows::stop)
            .summaryStatistics();
    Design design = fixed.design();
    List<String> names =
        fixed.terms().stream()
            .filter(term -> terms(context).stream().anyMatch(term::isSameAs))
            .map(Term::toString)
            .toList();
    IntPredicate varies = column -> names.contains(design.terms().get(design.term(column)));
    columns = IntStream.range(0, design.columns()).filter(varies).mapToObj(design::name).toList();
    warnOfEmptyPeriods(rows);
    try {
      model = fixed.model().varying(varies, course());
    } catch (Design.TooWide wide) {
      throw ModelData.tooWide();
    }
  }

  private static List<Term> terms(AnalysisContext context) {
    return context.arguments().find(VARYING).orElse(List.of());
  }

  /** Whether the request has changing effects. It refuses those that cannot be fitted. */
  public static boolean isAsked(AnalysisContext context) {
    List<Term> model = context.get(ModelData.TERMS);
    Optional<List<Double>> breaks = context.arguments().find(RatiosOverTime.BREAKS);
    if (terms(context).isEmpty()) {
      if (breaks.isPresent()) {
        throw Refusal.invalid("breaks needs a term in varying. Name one, or leave breaks out.");
      }
      return false;
    }
    terms(context).forEach(term -> check(term, model));
    if (breaks.orElse(List.of()).size() > MOST_BREAKS) {
      throw Refusal.tooLarge("A changing effect has at most %s breaks.", MOST_BREAKS);
    }
    String time = new TimedColumn("", breaks.isPresent() ? 1 : 0).timeName();
    if (model.stream()
        .anyMatch(
            term -> term.parts().size() > 1 && Term.variables(List.of(term)).contains(time))) {
      throw Refusal.invalid(
          "An interaction with %s would be named like an effect that changes with time. Leave one of them out.",
          time);
    }
    return true;
  }

  private static void check(Term term, List<Term> model) {
    if (term.parts().get(0).spline()) {
      throw Refusal.invalid(
          "A spline cannot change with time. Use its plain variable in terms and in varying.");
    }
    if (model.stream().noneMatch(term::isSameAs)) {
      throw Refusal.invalid("varying: %s is not among the terms. Add it to them.", term.toString());
    }
  }

  private void warnOfEmptyPeriods(SurvivalRows rows) {
    double[] ends = breaks.stream().mapToDouble(Double::doubleValue).toArray();
    long periods =
        IntStream.range(0, rows.size())
            .filter(rows::isEvent)
            .map(row -> Sorted.countBelow(ends, rows.stop(row)))
            .distinct()
            .count();
    if (periods <= ends.length) {
      context.warn(
          Warning.Code.TERM_DROPPED,
          "Some periods have no event, and so no ratio. Use fewer breaks, or move them.");
    }
  }

  private TimeCourse course() {
    if (!breaks.isEmpty()) {
      return TimeCourse.periods(breaks.stream().mapToDouble(Double::doubleValue).toArray());
    }
    if (eventTimes.getMin() <= 0) {
      throw Refusal.invalid(
          "Some events are at or before time 0, which has no logarithm. Give breaks, or use another scale.");
    }
    return TimeCourse.logarithmic();
  }

  public static boolean isIn(Answer answer) {
    return !answer.used(VARYING).orElse(List.of()).isEmpty();
  }

  /** Adds to the description of a model how its effects change, if they do. */
  public static Message described(Presentation in, Message model) {
    if (!isIn(in.answer())) {
      return model;
    }
    return in.find(RatiosOverTime.BREAKS).isPresent()
        ? Message.of("%s Effects that change with time have a ratio for each period.", model)
        : Message.of("%s Effects that change with time are linear in its logarithm.", model);
  }

  /** Gives each changing column's ratios, from the first event to the last. */
  public List<RatiosOverTime> ratios() {
    Slopes slopes = model.slopes();
    return columns.stream()
        .map(
            column ->
                new RatiosOverTime(
                    column, breaks.isEmpty() ? smooth(slopes, column) : periods(slopes, column)))
        .toList();
  }

  private List<RatiosOverTime.Row> periods(Slopes slopes, String column) {
    List<RatiosOverTime.Row> rows = new ArrayList<>();
    double last = eventTimes.getMax();
    for (int period = 1; period <= breaks.size() + 1; period++) {
      double start = period == 1 ? firstStart : Math.max(firstStart, breaks.get(period - 2));
      double end = period > breaks.size() ? last : Math.min(last, breaks.get(period - 1));
      if (start < end) {
        List<String> own = List.of(new TimedColumn(column, period).toString());
        rows.add(
            new RatiosOverTime.Row(
                start, end, Ratio.of(slopes.sum(own, new double[] {1}, context.level()))));
      }
    }
    return rows;
  }

  private List<RatiosOverTime.Row> smooth(Slopes slopes, String column) {
    List<String> both = List.of(column, new TimedColumn(column, 0).toString());
    return times().stream()
        .map(
            time ->
                new RatiosOverTime.Row(
                    null,
                    time,
                    Ratio.of(slopes.sum(both, new double[] {1, Math.log(time)}, context.level()))))
        .toList();
  }

  /** Even round times, and before the first of them, where the logarithm is steep, closer ones. */
  private List<Double> times() {
    double first = eventTimes.getMin();
    List<Double> even = Grid.between(first, eventTimes.getMax(), MOST_STEPS);
    if (even.isEmpty()) {
      return List.of(first);
    }
    double step = Grid.roundStep(eventTimes.getMax() - first, MOST_STEPS);
    Stream<Double> early =
        IntStream.of(100, 40, 20, 10, 4, 2)
            .mapToObj(
                parts ->
                    BigDecimal.valueOf(step)
                        .divide(BigDecimal.valueOf(parts), MathContext.DECIMAL64)
                        .doubleValue())
            .filter(time -> time >= first);
    return Stream.concat(early, even.stream()).toList();
  }
}

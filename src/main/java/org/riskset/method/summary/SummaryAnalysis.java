package org.riskset.method.summary;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Variable;
import org.riskset.method.summary.SummaryResult.FollowUp;
import org.riskset.method.summary.SummaryResult.InGroup;
import org.riskset.method.summary.SummaryResult.Level;
import org.riskset.method.summary.SummaryResult.Outcome;
import org.riskset.method.summary.SummaryResult.Quantity;
import org.riskset.method.summary.SummaryResult.Spread;
import org.riskset.method.summary.SummaryResult.Stage;
import org.riskset.result.TableSource;
import org.riskset.result.Warning;
import org.riskset.result.shape.Count;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.Selection;
import org.riskset.rows.select.SelectionCounts;
import org.riskset.rows.tally.CourseTally;
import org.riskset.rows.tally.Frequencies;
import org.riskset.stats.Estimate;
import org.riskset.stats.Proportion;
import org.riskset.stats.curve.KaplanMeier;

/** {@code summary}. */
public final class SummaryAnalysis {
  enum Limits {
    WILSON,
    PLAIN
  }

  private static final Parameter<Limits> INTERVAL =
      Parameter.choice("interval", Limits.WILSON, Message.of("The limits of a share."))
          .seldomUsed();

  public static final Analysis ANALYSIS =
      Analysis.of(
              "summary",
              Message.of("Summary"),
              SummaryResult.class,
              context -> new SummaryAnalysis(context).result(),
              new SummaryInR())
          .taking(INTERVAL)
          .showing(
              TableSource.of(Message.of("Outcomes"), SummaryResult::outcomes),
              TableSource.of(Message.of("Outcomes in each group"), SummaryResult::byGroup),
              SummaryResult.CATEGORIES,
              SummaryResult.NUMBERS,
              TableSource.of(Message.of("Follow-up"), SummaryResult::followUp),
              TableSource.of(Message.of("Flow of patients"), SummaryResult::flow))
          .with(Analysis.Trait.DESCRIBES_EVERYONE)
          .describedAs(
              in ->
                  Message.of(
                      "The limits of shares are of the type %s, and median follow-up is by the reverse Kaplan-Meier curve.",
                      in.get(INTERVAL) == Limits.PLAIN ? "Wald" : "Wilson"));

  private final AnalysisContext context;
  private final List<String> outcomes;
  private final CourseTally.Courses courses;

  /** Counts the rows that a curve would use, for the flow. */
  private final SelectionCounts.Totals withTimeAtRisk;

  private SummaryAnalysis(AnalysisContext context) {
    this.context = context;
    this.outcomes = context.definition().outcomeNames();
    Endpoint endpoint = context.selection().endpoint();
    if (!context.arguments().has(CommonParameters.EVENT) && context.selection().states() == null) {
      // Otherwise a death after a non-terminal first outcome would go uncounted.
      context.redefine(endpoint.recurring());
    }
    context.count(context.grouping());
    withTimeAtRisk = context.totals();
    if (withTimeAtRisk.returning() > 0 && context.selection().scale() == Selection.Scale.STATE) {
      throw Refusal.invalid(
          "Some patients return to the state, so their follow-up has no one length under scale=state. Use another scale.");
    }
    context.keepRowsApart();
    courses = context.courses();
  }

  private SummaryResult result() {
    if (courses.reversed().totalEvents() > 0) {
      context.warn(
          Warning.Code.INTERPRETATION,
          "A share such as case fatality counts those whose follow-up is unresolved as not having the outcome. cumulative-incidence allows for them.");
    }
    List<Level> levels = new ArrayList<>();
    List<Quantity> numbers = new ArrayList<>();
    List<Variable> variables = Variable.covariates(context.definition());
    for (int index = 0; index < variables.size(); index++) {
      Variable variable = variables.get(index);
      CourseTally.Values values = courses.covariates().get(index);
      if (variable.levels() == null) {
        numbers.add(quantity(variable, null, values.all()));
        IntStream.range(0, outcomes.size())
            .forEach(
                i -> numbers.add(quantity(variable, outcomes.get(i), values.byOutcome().get(i))));
      } else {
        levels.addAll(levels(variable.name(), variable.levels(), values));
      }
    }
    return new SummaryResult(
        outcomesOf(courses.all()),
        context.grouping().isEmpty() ? null : byGroup(),
        levels,
        numbers,
        followUp(),
        flow());
  }

  private List<InGroup> byGroup() {
    List<Variable> categories = context.grouping().stream().map(context::variable).toList();

    List<InGroup> rows = new ArrayList<>();
    courses
        .groups()
        .forEach(
            (codes, own) ->
                outcomesOf(own)
                    .forEach(
                        outcome ->
                            rows.add(
                                new InGroup(
                                    Group.of(categories, codes).name(),
                                    Count.of(own.patients()),
                                    outcome))));
    return rows;
  }

  private List<Outcome> outcomesOf(CourseTally.Outcomes some) {
    List<Outcome> rows = new ArrayList<>();
    for (Frequencies times : some.times()) {
      Estimate share =
          context.get(INTERVAL) == Limits.WILSON
              ? Proportion.wilson(times.size(), some.patients(), context.level())
              : Proportion.wald(times.size(), some.patients(), context.level());
      rows.add(
          new Outcome(
              outcomes.get(rows.size()),
              Count.of(times.size()),
              share,
              new Spread(
                  times.quantile(0),
                  times.quantile(0.5),
                  times.sum() / times.size(),
                  times.quantile(1))));
    }
    return rows;
  }

  /** Counts the patients in each level that occurs, and then those whose level is unknown. */
  private List<Level> levels(String covariate, Levels levels, CourseTally.Values values) {
    Stream<Level> known =
        IntStream.range(0, levels.size())
            .mapToObj(
                code ->
                    new Level(
                        covariate,
                        levels.name(code),
                        Count.of(values.all().count(code)),
                        Count.byName(outcomes, i -> values.byOutcome().get(i).count(code))));
    Level unknown =
        new Level(
            covariate,
            null,
            Count.of(courses.all().patients() - values.all().size()),
            Count.byName(
                outcomes,
                i -> courses.all().times().get(i).size() - values.byOutcome().get(i).size()));
    return Stream.concat(known, Stream.of(unknown))
        .filter(level -> level.patients().value() > 0)
        .toList();
  }

  private static Quantity quantity(
      Variable variable, @Nullable String outcome, Frequencies values) {
    return new Quantity(
        variable.name(),
        outcome,
        Count.of(values.size()),
        values.quantile(0.5),
        values.quantile(0.25),
        values.quantile(0.75));
  }

  /**
   * Estimates median follow-up by the reverse Kaplan-Meier curve, in which censoring is the event.
   */
  private FollowUp followUp() {

    return new FollowUp(
        KaplanMeier.of(courses.reversed())
            .quantile(0.5, KaplanMeier.QuantileRule.MIDPOINT)
            .estimate(),
        courses.personTime());
  }

  private List<Stage> flow() {
    SelectionCounts.Excluded out = withTimeAtRisk.excluded();
    int used = withTimeAtRisk.patients();
    return List.of(
        stage("enrolled", used + out.inexact() + out.missing() + out.where() + out.noFollowUp()),
        stage("followed", used + out.inexact() + out.missing() + out.where()),
        stage("selected", used + out.inexact() + out.missing()),
        stage("complete", used + out.inexact()),
        stage("analysed", used));
  }

  private static Stage stage(String step, int patients) {
    return new Stage(step, Count.of(patients));
  }
}

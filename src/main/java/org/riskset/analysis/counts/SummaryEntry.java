package org.riskset.analysis.counts;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.Common;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.SmallCounts;
import org.riskset.analysis.Study;
import org.riskset.analysis.Table;
import org.riskset.analysis.Warning;
import org.riskset.analysis.rows.Census;
import org.riskset.analysis.rows.Group;
import org.riskset.analysis.rows.PatientRows;
import org.riskset.cohort.Endpoint;
import org.riskset.cohort.Levels;
import org.riskset.cohort.Message;
import org.riskset.cohort.Timeline;
import org.riskset.cohort.Variable;
import org.riskset.stats.Estimate;
import org.riskset.stats.Proportion;
import org.riskset.stats.RiskTable;
import org.riskset.stats.SurvivalRows;
import org.riskset.stats.curve.KaplanMeier;

/** {@code summary}. */
public final class SummaryEntry {
  enum Limits {
    WILSON,
    PLAIN
  }

  private static final Parameter<Limits> INTERVAL =
      Parameter.choice("interval", Limits.WILSON, Message.of("The limits of a share."));

  public static final Analysis ENTRY =
      new Analysis(
          "summary",
          Message.of("Summary"),
          List.of(INTERVAL),
          List.of(
              new Table.Source("outcomes", Message.of("Outcomes")),
              new Table.Source("byGroup", Message.of("Outcomes in each group")),
              new Table.Source("categories", Message.of("Categories at entry")),
              new Table.Source("numbers", Message.of("Numbers at entry")),
              new Table.Source("followUp", Message.of("Follow-up")),
              new Table.Source("flow", Message.of("Flow of patients"))),
          Set.of(),
          study -> new SummaryEntry(study).result(),
          SummaryEntry::mask);

  record Spread(double min, double median, double mean, double max) {}

  record Outcome(String outcome, int patients, Estimate share, Spread time) {}

  record InGroup(String group, int of, @JsonUnwrapped Outcome outcome) {}

  record Level(
      String covariate, @Nullable String level, int patients, Map<String, Integer> outcomes) {}

  record Quantity(
      String covariate,
      @Nullable String outcome,
      int patients,
      double median,
      double lowerQuartile,
      double upperQuartile) {}

  record FollowUp(double median, double personTime) {}

  record Stage(String step, int patients) {}

  record Result(
      List<Outcome> outcomes,
      @Nullable List<InGroup> byGroup,
      List<Level> categories,
      List<Quantity> numbers,
      FollowUp followUp,
      List<Stage> flow) {}

  /**
   * A patient's first selected row, their last time, and when each outcome first happened or NaN.
   */
  private record Course(
      Timeline timeline,
      int segment,
      List<Integer> group,
      double stop,
      boolean ended,
      List<Double> times) {
    boolean had(int outcome) {
      return !times.get(outcome).isNaN();
    }
  }

  private final Study study;
  private final List<String> outcomes;
  private final List<Course> courses = new ArrayList<>();
  private double personTime;

  private SummaryEntry(Study study) {
    this.study = study;
    this.outcomes = study.definition().outcomeNames();
    Endpoint endpoint = study.selection().endpoint();
    if (!study.arguments().has(Common.EVENT)) {
      // Otherwise a death after a non-terminal first outcome would go uncounted.
      study.redefine(new Endpoint(endpoint.events(), endpoint.competing(), true));
    }
    study.keepRowsApart();
    study.visit(
        study.grouping(),
        (selector, timeline) -> add(selector.placed(timeline), selector.select(timeline)));
  }

  private void add(Timeline timeline, PatientRows rows) {
    if (rows.size() == 0) {
      return;
    }
    Double[] times = new Double[outcomes.size()];
    Arrays.fill(times, Double.NaN);
    for (int row = rows.size() - 1; row >= 0; row--) {
      personTime += rows.stop(row) - rows.start(row);
      for (int bits = rows.outcome(row) < 0 ? 0 : timeline.outcomes(rows.segment(row));
          bits != 0;
          bits &= bits - 1) {
        times[Integer.numberOfTrailingZeros(bits)] = rows.stop(row);
      }
    }
    int last = rows.size() - 1;
    boolean ended =
        rows.status(last) != Endpoint.CENSORED
            || (rows.outcome(last) >= 0
                && study.definition().outcomes().get(rows.outcome(last)).terminal());
    List<Integer> group =
        IntStream.range(0, rows.columns()).mapToObj(column -> (int) rows.value(0, column)).toList();
    courses.add(
        new Course(timeline, rows.segment(0), group, rows.stop(last), ended, List.of(times)));
  }

  private Result result() {
    if (courses.stream().anyMatch(course -> !course.ended())) {
      study.warn(
          Warning.Code.INTERPRETATION,
          "A share such as case fatality counts those whose follow-up is unresolved as not having the outcome. cumulative-incidence allows for them.");
    }
    List<Level> levels = new ArrayList<>();
    List<Quantity> numbers = new ArrayList<>();
    for (Variable variable : Variable.covariates(study.definition())) {
      if (variable.levels() == null) {
        IntStream.range(-1, outcomes.size())
            .forEach(outcome -> numbers.add(quantity(variable, outcome)));
      } else {
        levels.addAll(levels(variable, variable.levels()));
      }
    }
    return new Result(
        outcomesOf(courses),
        study.grouping().isEmpty() ? null : byGroup(),
        levels,
        numbers,
        followUp(),
        flow());
  }

  private List<InGroup> byGroup() {
    List<Variable> categories = study.grouping().stream().map(study::variable).toList();
    Map<List<Integer>, List<Course>> groups = new TreeMap<>(Group.ORDER);
    groups.putAll(courses.stream().collect(Collectors.groupingBy(Course::group)));
    Group.checkCount(groups.size(), Group.MOST);
    List<InGroup> rows = new ArrayList<>();
    groups.forEach(
        (codes, own) ->
            outcomesOf(own)
                .forEach(
                    outcome ->
                        rows.add(
                            new InGroup(Group.of(categories, codes).name(), own.size(), outcome))));
    return rows;
  }

  private List<Outcome> outcomesOf(List<Course> some) {
    List<Outcome> rows = new ArrayList<>();
    for (String name : outcomes) {
      int index = outcomes.indexOf(name);
      double[] times =
          some.stream()
              .filter(course -> course.had(index))
              .mapToDouble(course -> course.times().get(index))
              .toArray();
      var range = Arrays.stream(times).summaryStatistics();
      Estimate share =
          study.get(INTERVAL) == Limits.WILSON
              ? Proportion.wilson(times.length, some.size(), study.level())
              : Proportion.wald(times.length, some.size(), study.level());
      rows.add(
          new Outcome(
              name,
              times.length,
              share,
              new Spread(
                  range.getMin(),
                  quantile(times, 50),
                  range.getSum() / times.length,
                  range.getMax())));
    }
    return rows;
  }

  /** As R's default. */
  private static double quantile(double[] values, double percent) {
    return new Percentile()
        .withEstimationType(Percentile.EstimationType.R_7)
        .evaluate(values, percent);
  }

  private List<Level> levels(Variable variable, Levels levels) {
    int[][] counts = new int[levels.size() + 1][outcomes.size() + 1];
    for (Course course : courses) {
      double code = variable.value(course.timeline(), course.segment());
      int[] own = counts[Double.isNaN(code) ? levels.size() : (int) code];
      own[outcomes.size()]++;
      for (int outcome = 0; outcome < outcomes.size(); outcome++) {
        own[outcome] += course.had(outcome) ? 1 : 0;
      }
    }
    return IntStream.range(0, counts.length)
        .filter(code -> counts[code][outcomes.size()] > 0)
        .mapToObj(
            code ->
                new Level(
                    variable.name(),
                    code < levels.size() ? levels.name(code) : null,
                    counts[code][outcomes.size()],
                    Named.counts(outcomes, i -> counts[code][i])))
        .toList();
  }

  /** Among those with an outcome, or among all for −1. */
  private Quantity quantity(Variable variable, int outcome) {
    double[] values =
        courses.stream()
            .filter(course -> outcome < 0 || course.had(outcome))
            .mapToDouble(course -> variable.value(course.timeline(), course.segment()))
            .filter(Double::isFinite)
            .toArray();
    return new Quantity(
        variable.name(),
        outcome < 0 ? null : outcomes.get(outcome),
        values.length,
        quantile(values, 50),
        quantile(values, 25),
        quantile(values, 75));
  }

  /** By the reverse Kaplan-Meier curve, in which censoring is the event. */
  private FollowUp followUp() {
    double[] stops = courses.stream().mapToDouble(Course::stop).toArray();
    double[] starts = new double[stops.length];
    Arrays.fill(starts, Math.min(0, Arrays.stream(stops).min().orElse(0) - 1));
    RiskTable reversed =
        RiskTable.of(
            SurvivalRows.of(
                starts,
                stops,
                courses.stream().mapToInt(course -> course.ended() ? 0 : 1).toArray()));
    return new FollowUp(
        KaplanMeier.of(reversed).quantile(0.5, KaplanMeier.QuantileRule.MIDPOINT).estimate(),
        personTime);
  }

  private List<Stage> flow() {
    Census.Excluded out = study.totals().excluded();
    int used = study.totals().patients();
    return List.of(
        new Stage(
            "enrolled", used + out.inexact() + out.missing() + out.where() + out.noFollowUp()),
        new Stage("followed", used + out.inexact() + out.missing() + out.where()),
        new Stage("selected", used + out.inexact() + out.missing()),
        new Stage("complete", used + out.inexact()),
        new Stage("analysed", used));
  }

  private static void mask(ObjectNode fields, SmallCounts counts) {
    Function<JsonNode, SmallCounts.Cell> outcome =
        row -> SmallCounts.Cell.of(row, "patients", "share", "time");
    counts.parts(fields.path("outcomes").valueStream().map(outcome).toList());
    counts.one(SmallCounts.Cell.of(fields, "events"));
    for (List<JsonNode> rows : Named.by(fields.path("byGroup"), "outcome")) {
      rows.forEach(row -> counts.one(SmallCounts.Cell.of(row, "of", "patients", "share", "time")));
      counts.parts(rows.stream().map(outcome).toList());
    }
    for (List<JsonNode> rows : Named.by(fields.path("categories"), "covariate")) {
      counts.parts(rows.stream().map(row -> SmallCounts.Cell.of(row, "patients")).toList());
      rows.stream()
          .filter(row -> row.path("patients").isNull())
          .forEach(
              row -> SmallCounts.cellsOf(row.path("outcomes")).forEach(SmallCounts.Cell::hide));
      rows.get(0)
          .path("outcomes")
          .fieldNames()
          .forEachRemaining(
              name ->
                  counts.parts(
                      rows.stream()
                          .map(row -> SmallCounts.Cell.of(row.path("outcomes"), name))
                          .toList()));
    }
    fields
        .path("numbers")
        .forEach(
            row ->
                counts.one(
                    SmallCounts.Cell.of(
                        row, "patients", "median", "lowerQuartile", "upperQuartile")));
    JsonNode flow = fields.path("flow");
    for (int stage = 0; stage + 1 < flow.size(); stage++) {
      long left =
          flow.get(stage).path("patients").asLong() - flow.get(stage + 1).path("patients").asLong();
      for (int earlier = 0; earlier <= stage && counts.isSmall(left); earlier++) {
        SmallCounts.Cell.of(flow.get(earlier), "patients").hide();
      }
    }
  }
}

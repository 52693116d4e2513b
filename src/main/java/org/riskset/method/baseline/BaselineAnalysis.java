package org.riskset.method.baseline;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.RCode;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Variable;
import org.riskset.result.GroupHeading;
import org.riskset.result.Table;
import org.riskset.result.shape.Count;
import org.riskset.rows.select.Group;
import org.riskset.rows.tally.EntryTally;
import org.riskset.rows.tally.Frequencies;

/** {@code baseline-table}. */
public final class BaselineAnalysis {
  private static final int MOST_VARIABLES = 500;

  static final Parameter<List<String>> VARIABLES =
      Parameter.names(
              "variables",
              Parameter.Form.TERMS,
              Message.of(
                  "The variables to describe. By default, every covariate that does not make the groups."))
          .orElse("");

  public static final Analysis ANALYSIS =
      Analysis.of(
              "baseline-table",
              Message.of("Characteristics at entry"),
              BaselineResult.class,
              BaselineAnalysis::run,
              new RCode(BaselineAnalysis.class, "baseline-table.R"))
          .taking(VARIABLES)
          .showing(BaselineResult.TABLE)
          .with(Analysis.Trait.DESCRIBES_EVERYONE)
          .describedAs(
              in ->
                  Message.of(
                      "Characteristics are those at entry, and shares are of the patients with a value. A standardised difference is a group's mean or share less the first group's, over the root of their mean variance."));

  private BaselineAnalysis() {}

  private static BaselineResult run(AnalysisContext context) {
    List<Variable> categories = context.grouping().stream().map(context::variable).toList();
    List<String> names = names(context);
    List<Variable> variables = names.stream().map(context::variable).toList();
    SortedMap<List<Integer>, EntryTally.Entries> groups = context.entries(names);
    List<Line> lines =
        IntStream.range(0, names.size())
            .boxed()
            .flatMap(index -> lines(variables.get(index), index, groups.values()))
            .toList();
    Table.checkSize(
        (long) lines.size() * groups.size(), Message.of("Choose fewer with variables=."));
    List<BaselineResult.Group> described = new ArrayList<>();
    groups.forEach(
        (codes, own) -> {
          Group group = Group.of(categories, codes);
          EntryTally.Entries first = described.isEmpty() ? null : groups.get(groups.firstKey());
          described.add(
              new BaselineResult.Group(
                  GroupHeading.of(group.name(), group.levels(), own.patients(), own.events()),
                  lines.stream().map(line -> line.row(own, first)).toList()));
        });
    return new BaselineResult(described);
  }

  private static List<String> names(AnalysisContext context) {
    List<String> asked = context.get(VARIABLES);
    if (asked.size() > MOST_VARIABLES) {
      throw Refusal.tooLarge("A list has at most %s items.", MOST_VARIABLES);
    }
    return asked.isEmpty()
        ? context.definition().covariates().names().stream()
            .filter(name -> !context.grouping().contains(name))
            .toList()
        : asked;
  }

  /** A category has a line for each declared level, and the site one for each that is in use. */
  private static Stream<Line> lines(
      Variable variable, int index, Collection<EntryTally.Entries> groups) {
    Levels levels = variable.levels();
    if (levels == null || variable.numeric()) {
      return Stream.of(new Line(variable.name(), index, Line.NUMBER));
    }
    return IntStream.range(0, levels.size())
        .filter(
            code ->
                !variable.name().equals(Variable.SITE)
                    || groups.stream().anyMatch(own -> own.values().get(index).count(code) > 0))
        .mapToObj(code -> new Line(variable.name() + "=" + levels.name(code), index, code));
  }

  /** A number, or one level of a category. */
  private record Line(String term, int variable, int level) {
    static final int NUMBER = -1;

    BaselineResult.Row row(EntryTally.Entries group, EntryTally.@Nullable Entries first) {
      Frequencies values = group.values().get(variable);
      double difference =
          first == null ? Double.NaN : difference(values, first.values().get(variable));
      boolean number = level == NUMBER;
      Frequencies spread = number ? values : new Frequencies();
      return new BaselineResult.Row(
          term,
          Count.of(number ? values.size() : values.count(level)),
          number ? Double.NaN : mean(values),
          spread.mean(),
          Math.sqrt(spread.variance()),
          spread.quantile(0.5),
          spread.quantile(0.25),
          spread.quantile(0.75),
          Count.of(group.patients() - values.size()),
          difference);
    }

    private double difference(Frequencies own, Frequencies first) {
      return (mean(own) - mean(first)) / Math.sqrt((variance(own) + variance(first)) / 2);
    }

    private double mean(Frequencies values) {
      return level == NUMBER ? values.mean() : (double) values.count(level) / values.size();
    }

    private double variance(Frequencies values) {
      return level == NUMBER ? values.variance() : mean(values) * (1 - mean(values));
    }
  }
}

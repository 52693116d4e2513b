package org.riskset.method.baseline;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;
import org.riskset.method.curve.GroupFigures;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;
import org.riskset.result.Table;
import org.riskset.result.TableSource;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.From;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;

/** Each group's characteristics at entry. Every group that is shown has the same rows. */
record BaselineResult(@KeptWhenWithheld List<Group> groups) implements AnalysisResult {
  static final TableSource TABLE =
      TableSource.of(Message.of("Characteristics at entry"), Group::variables)
          .inEach(BaselineResult::groups);

  /** The usual threshold for an imbalance that matters (Austin 2009). */
  private static final double IMBALANCE = 0.1;

  private static final int MOST_NAMED = 5;

  /**
   * A number, or one level of a category.
   *
   * @param count the patients who have the level, or who have a value of the number
   * @param missing the patients who lack the variable, repeated in each of its levels
   */
  record Row(
      @Shown(as = Shown.Style.TERM) String term,
      Count count,
      @From("count") @Shown(as = Shown.Style.PERCENT) double share,
      @From("count") double mean,
      @From("count") double sd,
      @From("count") double median,
      @From("count") double q1,
      @From("count") double q3,
      Count missing,
      @From("count") double standardisedDifference) {
    String variable() {
      return term.split("=", 2)[0];
    }

    boolean isLevel() {
      return term.contains("=");
    }

    String level() {
      return term.split("=", 2)[1];
    }
  }

  record Group(@JsonUnwrapped GroupHeading heading, List<Row> variables) implements GroupResult {}

  List<Group> shown() {
    return groups.stream().filter(group -> group.heading().shown()).toList();
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    if (shown().isEmpty() || shown().get(0).heading().levels().isEmpty()) {
      return Stream.empty();
    }
    List<GroupFigures.Figure> sizes =
        shown().stream().map(group -> size(in, group.heading())).toList();
    return Stream.concat(
        Stream.of(GroupFigures.sentence(in, Message.of("Patients"), sizes)), imbalances(in));
  }

  private static GroupFigures.Figure size(Presentation in, GroupHeading group) {
    double patients = group.patients().value();
    return new GroupFigures.Figure(
        group.levels(), patients, Rounded.number(in.language(), patients, Double.NaN, Double.NaN));
  }

  private Stream<Message> imbalances(Presentation in) {
    Map<String, Double> largest = new LinkedHashMap<>();
    groups.stream()
        .flatMap(group -> group.variables().stream())
        .filter(row -> !Double.isNaN(row.standardisedDifference()))
        .forEach(
            row ->
                largest.merge(row.variable(), Math.abs(row.standardisedDifference()), Math::max));
    if (largest.isEmpty()) {
      return Stream.empty();
    }
    List<Message> unequal =
        largest.entrySet().stream()
            .filter(variable -> variable.getValue() > IMBALANCE)
            .sorted(Map.Entry.<String, Double>comparingByValue().reversed())
            .map(variable -> Message.of("%s", in.labels().variable(variable.getKey())))
            .toList();
    return Stream.of(
        unequal.isEmpty()
            ? Message.of("No standardised difference that is shown is above %s.", IMBALANCE)
            : Message.of(
                "A standardised difference from the first group is above %s for %s.",
                IMBALANCE,
                Message.list(unequal.stream().limit(MOST_NAMED).toList(), unequal.size())));
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    List<Group> later = groups.stream().skip(1).toList();
    return Chart.forest(
        "standardisedDifference",
        false,
        later.stream()
            .flatMap(
                group ->
                    group.variables().stream()
                        .filter(row -> !Double.isNaN(row.standardisedDifference()))
                        .map(
                            row ->
                                line(in, later.size() > 1 ? in.label(group.heading()) : "", row))));
  }

  private static Chart.Forest.Line line(Presentation in, String group, Row row) {
    return new Chart.Forest.Line(
        List.of(group, in.labels().term(row.term())),
        row.standardisedDifference(),
        Double.NaN,
        Double.NaN);
  }

  @Override
  public Table printed(Table table, Presentation in) {
    return shown().isEmpty() ? table : new PaperTable(in, shown()).table(table);
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    new BaselineMask(mask).apply(this);
  }
}

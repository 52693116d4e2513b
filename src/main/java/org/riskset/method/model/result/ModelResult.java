package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.method.curve.CurveReading;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;
import org.riskset.result.Table;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.GroupedCharts;
import org.riskset.result.shape.KeptWhenWithheld;

/** One fit of a model, or with {@code by} one for each group. */
public record ModelResult<R extends AnalysisResult>(
    @JsonUnwrapped @Nullable R fit, @JsonUnwrapped @Nullable EachGroup<R> each)
    implements AnalysisResult {

  public record EachGroup<R extends AnalysisResult>(@KeptWhenWithheld List<Group<R>> groups) {}

  /** A group has no fit if it is withheld, or if its rows cannot answer the question. */
  public record Group<R extends AnalysisResult>(
      @JsonUnwrapped GroupHeading heading, @JsonUnwrapped @Nullable R fit) implements GroupResult {
    /** Predictions are compared at one time, by the whole result. */
    @Override
    public Stream<Message> sentences(Presentation in) {
      if (fit == null) {
        return Stream.of(Message.of("There is no estimate."));
      }
      return fit instanceof Prediction curve ? curve.inGroup(in) : fit.caption(in).stream();
    }

    @Override
    public void headlines(Headlines out) {
      Stream.ofNullable(fit).forEach(own -> own.headlines(out));
    }
  }

  @Override
  public List<Group<R>> groups() {
    return each == null ? List.of() : each.groups();
  }

  private Stream<R> fits() {
    return Stream.concat(
        Stream.ofNullable(fit), groups().stream().flatMap(group -> Stream.ofNullable(group.fit())));
  }

  @Override
  public Stream<Message> sentences(Presentation in) {
    return Stream.concat(findings(in), provisos(in));
  }

  @Override
  public Stream<Message> provisos(Presentation in) {
    return fits().limit(1).flatMap(own -> own.provisos(in));
  }

  private Stream<Message> findings(Presentation in) {
    if (fit != null) {
      return fit.sentences(in);
    }
    List<CurveReading.Series> curves = new ArrayList<>();
    boolean steps = true;
    for (Group<R> group : groups()) {
      if (group.fit() instanceof Prediction prediction) {
        curves.add(
            new CurveReading.Series(group.heading().levels(), prediction.table(), List.of()));
        steps = prediction.hasSteps();
      }
    }
    return Stream.concat(
        new CurveReading(in, steps, curves).sentences(),
        Stream.of(
            Message.of(
                "Each group of %s has a model of its own.",
                in.labels().variables(in.get(CommonParameters.BY)))));
  }

  @Override
  public Optional<Message> caption(Presentation in) {
    return fit != null ? fit.caption(in) : sentences(in).findFirst();
  }

  @Override
  public Table printed(Table table, Presentation in) {
    if (fit != null) {
      return fit.printed(table, in);
    }
    Map<String, Table> tables = new LinkedHashMap<>();
    for (Group<R> group : groups()) {
      Optional.ofNullable(group.fit())
          .ifPresent(own -> tables.put(group.heading().group(), own.printed(table, in)));
    }
    boolean alike = tables.values().stream().map(Table::columns).distinct().count() == 1;
    return alike && !tables.containsValue(table) ? Table.ofGroups(tables) : table;
  }

  @Override
  public void headlines(Headlines out) {
    Stream.ofNullable(fit).forEach(own -> own.headlines(out));
  }

  @Override
  public Optional<Chart> chart(Presentation in) {
    if (fit != null) {
      return fit.chart(in);
    }
    Map<String, Chart> charts = new LinkedHashMap<>();
    for (Group<R> group : groups()) {
      Optional.ofNullable(group.fit())
          .flatMap(own -> own.chart(in))
          .ifPresent(chart -> charts.put(in.name(group.heading()), chart));
    }
    return GroupedCharts.join(charts);
  }

  @Override
  public void mask(Mask mask, Presentation in) {
    fits().forEach(own -> own.mask(mask, in));
  }

  @Override
  public Stream<String> namedPatients() {
    return fits().flatMap(AnalysisResult::namedPatients);
  }
}

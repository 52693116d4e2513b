package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;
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
    @Override
    public Stream<Message> sentences(Presentation in) {
      return Stream.ofNullable(fit).flatMap(own -> own.sentences(in));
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
    return Stream.ofNullable(fit).flatMap(own -> own.sentences(in));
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
          .ifPresent(chart -> charts.put(group.heading().group(), chart));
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

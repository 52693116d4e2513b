package org.riskset.method.model.result;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Parameter;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.chart.Chart;
import org.riskset.result.shape.Shown;
import org.riskset.result.shape.Unmasked;

/** A model's residuals, by patient or by event. */
public record ResidualsResult(List<Row> residuals) implements AnalysisResult {
  /** The parameter that chooses them, read as a word, since each model has its own choices. */
  public static final Parameter<String> TYPE =
      Parameter.text("type", Message.of("Which residuals."));

  /** It has either {@code events} and a {@code value}, or {@code values} by coefficient. */
  public record Row(
      String patient,
      @Shown(as = Shown.Style.TIME) double time,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Unmasked("A viewer cannot ask for residuals.")
          @Nullable Integer events,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double value,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Shown(keysOnly = true)
          @Nullable Map<String, Double> values) {}

  @Override
  public Stream<String> namedPatients() {
    return residuals.stream().map(Row::patient);
  }

  /** A model with no coefficient left has residuals with no values, and so no chart. */
  @Override
  public Optional<Chart> chart(Presentation in) {
    if (residuals.size() < 2) {
      return Optional.empty();
    }
    Map<String, Double> first = residuals.get(0).values();
    List<Chart.Residuals.Panel> panels =
        first == null
            ? List.of(panel(in.language().word(in.get(TYPE)), Row::value))
            : first.keySet().stream()
                .map(
                    term ->
                        panel(
                            in.labels().term(term), row -> requireNonNull(row.values()).get(term)))
                .toList();
    return panels.isEmpty()
        ? Optional.empty()
        : Optional.of(new Chart.Residuals(List.of(new Chart.Residuals.Group("", panels))));
  }

  private Chart.Residuals.Panel panel(String title, Function<Row, @Nullable Double> value) {
    return new Chart.Residuals.Panel(
        title,
        residuals.stream()
            .map(
                row ->
                    new Chart.Residuals.Dot(
                        row.time(), requireNonNullElse(value.apply(row), Double.NaN)))
            .toList());
  }
}

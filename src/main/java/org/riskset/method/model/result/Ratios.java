package org.riskset.method.model.result;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.Headline;
import org.riskset.result.TableSource;
import org.riskset.result.chart.Chart;

/** A result whose coefficients are read out, charted and quoted as ratios. */
public interface Ratios extends AnalysisResult {
  TableSource TABLE = TableSource.of(Message.of("Coefficients"), Ratios::coefficients);

  /** A row that holds a coefficient. */
  interface Row {
    CoefficientRow coefficient();

    /** The word for the part of the model that it is in, if the model has several. */
    default String part() {
      return "";
    }
  }

  List<? extends Row> coefficients();

  private Stream<? extends Row> effects() {
    return coefficients().stream().filter(row -> row.coefficient().comparesPatients());
  }

  private static String name(Presentation in, Row row) {
    return (row.part().isEmpty() ? "" : in.language().word(row.part()) + ", ")
        + row.coefficient().term();
  }

  @Override
  default Stream<Message> sentences(Presentation in) {
    return effects()
        .filter(row -> !Double.isNaN(row.coefficient().lower()))
        .map(
            row ->
                Message.of(
                    "%s for %s: %s (%s).",
                    in.language().word(in.ratioWord()),
                    name(in, row),
                    in.number(row.coefficient().ratio()),
                    in.limits(row.coefficient().lower(), row.coefficient().upper())));
  }

  @Override
  default void headlines(Headlines out) {
    Presentation in = out.presentation();
    effects()
        .limit(Headlines.MOST_ITEMS)
        .forEach(
            row ->
                out.add(
                    Message.of("%s: %s", out.word(in.ratioWord()), name(in, row)),
                    Headline.Kind.NUMBER,
                    row.coefficient(),
                    CoefficientRow::ratio));
  }

  @Override
  default Optional<Chart> chart(Presentation in) {
    return Chart.forest(
        in.ratioWord(),
        true,
        effects()
            .map(
                row -> {
                  CoefficientRow c = row.coefficient();
                  return new Chart.Forest.Line(
                      List.of(in.language().word(row.part()), c.term()),
                      c.ratio(),
                      c.lower(),
                      c.upper());
                }));
  }
}

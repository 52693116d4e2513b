package org.riskset.render.chart;

import java.util.List;
import java.util.Optional;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.cohort.time.Unit;
import org.riskset.language.Language;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.rows.select.Selection;

/** Draws an answer's chart as SVG. */
public final class Charts {
  private Charts() {}

  /** Draws a survival curve that is no analysis's answer. */
  public static String survival(List<Curve.Point> points, Unit unit, Language language) {
    String axis = language.word("axis kaplan-meier");
    return new CurveChart(
            new Chart.Curves(
                Chart.Curves.Shape.STEPS,
                Chart.Curves.Direction.FALLING,
                false,
                List.of(Curve.of("", points))),
            new Captions(language, axis, axis, "", Selection.Scale.ORIGIN, unit, 0))
        .draw();
  }

  /** If there is nothing to draw, the picture says so. */
  public static String draw(Answer answer, Language language) {
    return drawIfAny(answer, language).orElseGet(() -> nothing(answer, language));
  }

  public static Optional<String> drawIfAny(Answer answer, Language language) {
    Presentation in = new Presentation(answer, language);
    AnalysisResult result = answer.result();
    Captions captions =
        new Captions(
            language,
            language.say(answer.analysis().title()),
            in.axis(),
            in.event(),
            in.get(CommonParameters.SCALE),
            in.get(CommonParameters.UNIT),
            result.groups().size());
    return result.chart(in).map(chart -> draw(chart, captions));
  }

  private static String draw(Chart chart, Captions captions) {
    if (chart instanceof Chart.Curves curves) {
      return new CurveChart(curves, captions).draw();
    }
    if (chart instanceof Chart.Periods periods) {
      return new EpidemicChart(periods, captions).draw();
    }
    return chart instanceof Chart.Forest forest
        ? ForestChart.draw(forest, captions)
        : ResidualChart.draw((Chart.Residuals) chart, captions);
  }

  private static String nothing(Answer answer, Language language) {
    Svg svg = new Svg();
    svg.text(
        Svg.WIDTH / 2.0,
        26,
        "middle",
        language.say(Message.of("This answer has nothing to draw.")));
    return svg.finish(language.say(answer.analysis().title()), 44);
  }
}

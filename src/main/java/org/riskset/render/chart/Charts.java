package org.riskset.render.chart;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.language.Language;
import org.riskset.render.chart.curve.CurveChart;
import org.riskset.render.chart.curve.StatesChart;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.chart.layout.Readout;
import org.riskset.render.chart.period.PeriodChart;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.rows.select.Selection;

/** Draws an answer's chart as SVG. A page shows a {@link PageChart} instead. */
public final class Charts {
  public static final int LEAST_WIDTH = 300;
  public static final int MOST_WIDTH = 1600;

  /** Notes the conditions under a chart, or as a file of its own it would pass for everyone's. */
  private record Restricted(Drawing drawing, Captions captions, List<Message> notes)
      implements Drawing {
    @Override
    public double draw(Svg svg) {
      return captions.notes(svg, drawing.draw(svg), notes);
    }

    @Override
    public Readout readout() {
      return drawing.readout();
    }
  }

  private Charts() {}

  /** Draws a survival curve that is no analysis's answer. */
  public static PageChart survival(List<Curve.Point> points, Unit unit, Language language) {
    String axis = language.word("axis kaplan-meier");
    String limits = language.say(Message.of("%s%% CI", 95));
    Drawing drawing =
        new CurveChart(
            new Chart.Curves(
                Chart.Curves.Shape.STEPS,
                Chart.Curves.Direction.FALLING,
                false,
                List.of(Curve.of("", points))),
            new Captions(language, axis, "", language.word("unit " + Words.of(unit)), limits, 0),
            new CurveChart.TimeScale(unit, 0),
            true);
    return PageChart.of("survival", drawing, axis);
  }

  public static String draw(Answer answer, Language language) {
    return draw(answer, language, Svg.WIDTH);
  }

  /** Lays the chart out for a width in pixels. If there is nothing to draw, the picture says so. */
  public static String draw(Answer answer, Language language, int width) {
    return svg(
        drawing(answer, language).orElseGet(() -> nothing(language)),
        language.say(answer.analysis().title()),
        width);
  }

  public static Optional<String> drawIfAny(Answer answer, Language language) {
    return drawIfAny(answer, language, Svg.WIDTH);
  }

  public static Optional<String> drawIfAny(Answer answer, Language language, int width) {
    return drawing(answer, language)
        .map(drawing -> svg(drawing, language.say(answer.analysis().title()), width));
  }

  static String svg(Drawing drawing, String title, int width) {
    Svg svg = new Svg(width);
    return svg.finish(title, drawing.draw(svg) + 6);
  }

  static Drawing nothing(Language language) {
    String text = language.say(Message.of("This answer has nothing to draw."));
    return svg -> svg.paragraph(svg.span(), 14, "middle", text, Lettering.PLAIN) + 8;
  }

  static Optional<Drawing> drawing(Answer answer, Language language) {
    Presentation in = new Presentation(answer, language);
    AnalysisResult result = answer.result();
    int withheld = (int) result.groups().stream().filter(group -> !group.heading().shown()).count();
    return result
        .chart(in)
        .map(
            chart -> {
              Captions captions = captions(chart, in, withheld);
              Drawing drawing = drawing(chart, captions, in);
              List<Message> notes = new ArrayList<>(in.qualifications());
              result.provisos(in).forEach(notes::add);
              if (!in.conditions().isEmpty()) {
                notes.add(0, Message.of("Restricted to %s.", in.conditions()));
              }
              return notes.isEmpty() ? drawing : new Restricted(drawing, captions, notes);
            });
  }

  private static Captions captions(Chart chart, Presentation in, int withheld) {
    Language language = in.language();
    boolean perUnit =
        chart instanceof Chart.Curves curves
            && curves.shape() == Chart.Curves.Shape.SMOOTH
            && !isShare(curves, in);
    return new Captions(
        language,
        perUnit ? language.say(Message.of("%s, per %s", in.axis(), in.duration(1))) : in.axis(),
        in.answer().analysis().has(Analysis.Trait.DESCRIBES_EVERYONE)
                || in.answer().analysis().has(Analysis.Trait.EVERY_STATE)
            ? ""
            : in.event(),
        capitalised(language.say(in.timeScale())),
        language.say(in.limitsHeading()),
        withheld);
  }

  private static boolean isShare(Chart.Curves curves, Presentation in) {
    return curves.direction() == Chart.Curves.Direction.FALLING || in.curveIsShare();
  }

  private static Drawing drawing(Chart chart, Captions captions, Presentation in) {
    if (chart instanceof Chart.Curves curves) {

      return new CurveChart(curves, captions, timeScale(in), isShare(curves, in));
    }
    if (chart instanceof Chart.Bands bands) {
      return new BandChart(bands, captions, in.get(CommonParameters.UNIT));
    }
    if (chart instanceof Chart.Periods periods) {
      return new PeriodChart(periods, captions, in.labels());
    }
    if (chart instanceof Chart.Shrunk shrunk) {
      return new ShrunkChart(shrunk, captions);
    }
    if (chart instanceof Chart.Calibration calibration) {
      return new CalibrationChart(calibration, captions, in::duration);
    }
    if (chart instanceof Chart.Flow flow) {
      return new FlowChart(flow, captions);
    }
    if (chart instanceof Chart.States states) {
      return new StatesChart(states, captions);
    }
    return chart instanceof Chart.Forest forest
        ? new ForestChart(forest, captions)
        : new ResidualChart((Chart.Residuals) chart, captions, in.get(CommonParameters.UNIT));
  }

  private static CurveChart.TimeScale timeScale(Presentation in) {
    Selection.Scale scale = in.get(CommonParameters.SCALE);
    boolean fromZero = scale != Selection.Scale.AGE && scale != Selection.Scale.CALENDAR;
    return new CurveChart.TimeScale(
        in.get(CommonParameters.UNIT),
        in.find(CommonParameters.FROM)
            .or(() -> in.find(CommonParameters.LANDMARK))
            .orElse(fromZero ? 0 : Double.NaN));
  }

  private static String capitalised(String title) {
    return title.substring(0, 1).toUpperCase(Locale.ROOT) + title.substring(1);
  }
}

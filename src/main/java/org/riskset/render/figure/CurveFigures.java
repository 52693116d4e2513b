package org.riskset.render.figure;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.Totals;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Curve;
import org.riskset.stats.Estimate;

/** The headline figures of an undivided Kaplan-Meier or cumulative incidence answer. */
public final class CurveFigures {
  /** No headline rests on fewer patients at risk. */
  private static final int LEAST_PATIENTS = 10;

  private static final int POINTS_OF_TREND = 24;
  private static final int MOST_COMPETING = 2;

  private CurveFigures() {}

  /** The numbers of patients and events. */
  public static List<KeyFigure> counts(Answer answer, Language language) {
    Presentation in = new Presentation(answer, language);
    Totals totals = answer.totals();
    double unfollowed = totals.excluded().noFollowUp().value();
    return List.of(
        KeyFigure.alone(
            Message.of("Patients"),
            KeyFigure.Kind.COUNT,
            totals.patients().value(),
            Message.of("With any follow-up"),
            List.of(),
            unfollowed > 0
                ? Optional.of(
                    Message.of(
                        "Without any, whatever the filters: %s", language.number(unfollowed)))
                : Optional.empty()),
        KeyFigure.alone(
            Message.of("%s", in.event()),
            KeyFigure.Kind.COUNT,
            totals.events().value(),
            Message.of("Patients, in all of follow-up"),
            List.of(),
            Optional.empty()));
  }

  /**
   * The curve at the last round time at which enough patients are followed, and then the curves of
   * the competing outcomes there. There are none if no time has enough.
   */
  public static List<KeyFigure> risks(Answer answer, Language language) {
    Presentation in = new Presentation(answer, language);
    if (!(answer.result().chart(in).orElse(null) instanceof Chart.Curves chart)
        || chart.curves().size() != 1) {
      return List.of();
    }
    Curve curve = chart.curves().get(0);
    boolean falling = chart.direction() == Chart.Curves.Direction.FALLING;
    int most = curve.atRisk().stream().mapToInt(Curve.AtRisk::atRisk).max().orElse(0);
    double censored = falling ? Double.NaN : 0;
    double time = 0;
    for (Curve.AtRisk at : curve.atRisk()) {
      censored += at.censored();
      if (at.atRisk() >= LEAST_PATIENTS && Curve.isWellFollowed(at.atRisk(), most, censored)) {
        time = at.time();
      }
    }
    return time > 0 ? risks(in, curve, falling, time) : List.of();
  }

  private static List<KeyFigure> risks(Presentation in, Curve curve, boolean falling, double time) {
    List<KeyFigure> figures = new ArrayList<>();
    figures.add(risk(in, Message.of("Risk: %s", in.event()), curve.points(), falling, time));
    curve.competing().stream()
        .limit(MOST_COMPETING)
        .forEach(
            other ->
                figures.add(
                    risk(
                        in,
                        Message.of("Risk: %s, as the first outcome", other.outcome()),
                        other.points(),
                        false,
                        time)));
    return figures;
  }

  private static KeyFigure risk(
      Presentation in, Message title, List<Curve.Point> points, boolean falling, double time) {
    Language language = in.language();
    Optional<Estimate> value = at(points, time);
    return KeyFigure.alone(
        title,
        KeyFigure.Kind.SHARE,
        risk(value, falling),
        Message.of("Within %s", in.duration(time)),
        IntStream.rangeClosed(0, POINTS_OF_TREND)
            .mapToObj(step -> risk(at(points, time * step / POINTS_OF_TREND), falling))
            .toList(),
        value
            .filter(found -> Double.isFinite(found.lower() + found.upper()))
            .map(
                found ->
                    in.limits(
                        language.percent(falling ? 1 - found.upper() : found.lower()),
                        language.percent(falling ? 1 - found.lower() : found.upper()))));
  }

  private static Optional<Estimate> at(List<Curve.Point> points, double time) {
    return points.stream()
        .takeWhile(point -> point.time() <= time)
        .reduce((earlier, later) -> later)
        .map(Curve.Point::value);
  }

  /** Before a curve's first step, nobody has had the event. */
  private static double risk(Optional<Estimate> value, boolean falling) {
    return value.map(found -> falling ? 1 - found.estimate() : found.estimate()).orElse(0.0);
  }
}

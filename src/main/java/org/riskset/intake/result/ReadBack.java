package org.riskset.intake.result;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.stats.Estimate;
import org.riskset.stats.RiskTable;
import org.riskset.stats.StepCurve;
import org.riskset.stats.curve.KaplanMeier;

/**
 * How a dry run read a file, for the user to review before anything is stored.
 *
 * @param risk the risk table of the cohort's first outcome among the file's patients
 */
public record ReadBack(Definition definition, RiskTable risk, List<Example> examples) {
  private static final int MOST_POINTS = 1000;

  /**
   * A patient's first rows in the file, and the facts that would be recorded from them.
   *
   * @param columns the mapped columns
   */
  public record Example(
      String patient,
      List<String> columns,
      List<Row> rows,
      int rowCount,
      List<Fact> facts,
      Timeline timeline) {}

  /** A row's number, and its cells in the mapped columns. */
  public record Row(int number, List<String> cells) {}

  /** A point of the Kaplan-Meier curve. */
  public record Point(
      double time, int atRisk, int censored, double estimate, double lower, double upper) {}

  /** The Kaplan-Meier curve, at evenly chosen times if it has very many. */
  public List<Point> curve() {
    List<Point> points = new ArrayList<>();
    StepCurve curve = KaplanMeier.of(risk).curve();
    int[] exits = IntStream.range(0, risk.size()).filter(i -> risk.leaving(i) > 0).toArray();
    int stride = 1 + (exits.length - 1) / MOST_POINTS;
    for (int index = (exits.length - 1) % stride;
        index >= 0 && index < exits.length;
        index += stride) {
      int i = exits[index];
      Estimate survival = curve.at(risk.time(i));
      points.add(
          new Point(
              risk.time(i),
              risk.atRisk(i),
              risk.censored(i),
              survival.estimate(),
              survival.lower(),
              survival.upper()));
    }
    return points;
  }
}

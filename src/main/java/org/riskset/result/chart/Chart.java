package org.riskset.result.chart;

import java.time.LocalDate;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.result.GroupHeading;
import org.riskset.stats.Estimate;

/** The figures of a chart. A figure that does not exist, or is withheld, is NaN. */
public sealed interface Chart {
  /** The forest plot of some lines, if there are any. */
  static Optional<Chart> forest(String axis, boolean ratios, Stream<Forest.Line> lines) {
    List<Forest.Line> all = lines.toList();
    return all.isEmpty() ? Optional.empty() : Optional.of(new Forest(axis, ratios, all));
  }

  /** Curves against time, with their confidence limits. */
  record Curves(Shape shape, Direction direction, boolean atChosenTimes, List<Curve> curves)
      implements Chart {
    /** How a curve runs between its points. */
    public enum Shape {
      STEPS,
      SMOOTH,
      /** Straight, from the start of the first interval through the end of each. */
      INTERVALS
    }

    /** Whether a curve falls from 1 or rises from 0. */
    public enum Direction {
      FALLING,
      RISING
    }
  }

  /**
   * Estimates with their limits, one to a line.
   *
   * @param axis the word that names them, or a title that is already in the language
   * @param ratios whether the axis is logarithmic
   */
  record Forest(String axis, boolean ratios, List<Line> lines) implements Chart {
    /**
     * A line, labelled from its group down to its term. All but the last label are a heading, which
     * neighbouring lines share.
     *
     * @param reference whether it is the level that the others are compared with
     */
    public record Line(
        List<String> labels, double estimate, double lower, double upper, boolean reference) {
      public Line(List<String> labels, double estimate, double lower, double upper) {
        this(labels, estimate, lower, upper, false);
      }

      public static Line reference(List<String> labels) {
        return new Line(labels, Double.NaN, Double.NaN, Double.NaN, true);
      }

      public static Line point(String label, double estimate) {
        return new Line(List.of(label), estimate, Double.NaN, Double.NaN);
      }
    }
  }

  /**
   * Observed risk against predicted risk, in a panel for each time and group.
   *
   * @param scored says which patients are shown
   */
  record Calibration(Message scored, List<AtTime> panels) implements Chart {
    /** The group's name is empty if the answer has no groups. */
    public record AtTime(String group, double time, List<Bin> bins) {}

    /** Patients with similar predictions. */
    public record Bin(double predicted, double observed, double lower, double upper) {}
  }

  /**
   * The shares of patients in each state against time, and the moves between states.
   *
   * @param living how many of the first states are not final
   * @param moves in all the groups together
   */
  record States(
      List<String> labels, int living, boolean atChosenTimes, List<Stack> groups, List<Move> moves)
      implements Chart {
    /**
     * One group's curve for each state, all at the same times.
     *
     * @param followed has the group's name, and those at risk in any state
     */
    public record Stack(Curve followed, List<Curve> shares) {}

    /** How often patients moved between two states, which are given by their indexes. */
    public record Move(int from, int to, int count) {}
  }

  /** A penalised model's ratios, and the searches for its penalty, if there were any. */
  record Shrunk(Forest forest, List<Search> searches) implements Chart {
    /**
     * One group's search. The group's name is empty if the answer has no groups.
     *
     * @param criterion its name, in the language
     * @param chosen the lambda with the lowest criterion
     */
    public record Search(String group, String criterion, double chosen, List<Trial> trials) {}

    public record Trial(double lambda, int nonZero, double criterion) {}
  }

  /** Residuals against time. */
  record Residuals(List<Group> groups) implements Chart {
    /** The panels of one group, whose name is empty if the answer has no groups. */
    public record Group(String name, List<Panel> panels) {}

    /** The residuals of one coefficient, or of the whole model. */
    public record Panel(String title, List<Dot> dots) {}

    public record Dot(double time, double value) {}
  }

  /** Ratios that are curves, and the forest plot of a model's other ratios if it has any. */
  record Bands(List<Band> panels, @Nullable Forest others) implements Chart {
    /**
     * One curve. Its points have a start if each holds for a period.
     *
     * @param group its name, or nothing if the answer is not divided
     * @param axis the title of the variable that it runs along, or nothing for time
     * @param reference the value of a spline's variable at which the ratio is 1, or else NaN
     */
    public record Band(
        String group,
        String title,
        String axis,
        List<Curve.Point> points,
        double reference,
        List<Double> knots) {}
  }

  /**
   * Counts by calendar period.
   *
   * @param period the word for the length of one
   * @param window the days over which the rates are counted
   * @param thresholds the incidences at which the risk bands begin
   * @param census the category whose patients are counted, or nothing
   * @param tallied the category whose values are counted, or nothing
   * @param groups every group, with those that are withheld
   */
  record Periods(
      LocalDate until,
      String period,
      long window,
      List<Double> thresholds,
      String census,
      String tallied,
      List<Series> groups)
      implements Chart {
    public record Series(GroupHeading heading, double population, List<PeriodCounts> periods) {}

    /** Leaves out the periods that start before a day. */
    public Periods from(LocalDate first) {
      List<Series> later =
          groups.stream()
              .map(
                  group ->
                      new Series(
                          group.heading(),
                          group.population(),
                          group.periods().stream()
                              .filter(row -> !row.period().isBefore(first))
                              .toList()))
              .toList();
      return new Periods(until, period, window, thresholds, census, tallied, later);
    }

    /** Names the period that starts on a day, as in "Week from 6 January". */
    public Message name(LocalDate start) {
      return switch (period) {
        case "week" -> Message.of("Week from %s", start);
        case "month" -> Message.of("Month from %s", start);
        default -> Message.of("%s", start);
      };
    }
  }

  /**
   * The patients from enrolment to analysis, and their outcomes.
   *
   * @param patients those among whom the outcomes are counted
   */
  record Flow(List<Stage> stages, double patients, List<Outcome> outcomes, List<Arm> groups)
      implements Chart {
    /**
     * The patients who remain.
     *
     * @param reason why some were excluded since the stage before; the first stage has none
     */
    public record Stage(String label, double patients, String reason, double excluded) {}

    public record Outcome(String label, double patients, Estimate share) {}

    public record Arm(String label, double patients, List<Outcome> outcomes) {}
  }
}

package org.riskset.method.curve;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Rounded;

/** Says one figure of each group in a sentence. */
public final class GroupFigures {
  /** With more groups than this, a sentence gives the lowest and the highest. */
  public static final int MOST_LISTED = 4;

  /** A group's figure. It has no levels if the answer is not divided. */
  public record Figure(Map<String, String> levels, double value, Rounded text) {}

  private GroupFigures() {}

  /** There must be at least one figure. */
  public static Message sentence(Presentation in, Message what, List<Figure> figures) {
    Figure first = figures.get(0);
    if (first.levels().isEmpty()) {
      return Message.of("%s: %s.", what, in.withLimits(first.text()));
    }
    String categories = in.labels().variables(first.levels().keySet());
    if (figures.size() <= MOST_LISTED) {
      String listed =
          figures.stream().map(figure -> item(in, figure)).collect(Collectors.joining("; "));
      return Message.of("%s, by %s: %s.", what, categories, listed);
    }
    Comparator<Figure> size = Comparator.comparingDouble(Figure::value);
    List<Figure> sorted = figures.stream().sorted(size).toList();
    return Message.of(
        "%s, by %s: from %s to %s. More groups in the table: %s.",
        what,
        categories,
        item(in, sorted.get(0)),
        item(in, sorted.get(sorted.size() - 1)),
        figures.size() - 2);
  }

  private static String item(Presentation in, Figure figure) {
    return in.language()
        .say(
            Message.of(
                "%s for %s", in.withLimits(figure.text()), in.labels().levels(figure.levels())));
  }

  /** A median time, which a curve or its upper limit may not reach. */
  public static Figure median(
      Presentation in, Map<String, String> levels, double median, double lower, double upper) {
    String notReached = in.language().word("not reached");
    if (Double.isNaN(median)) {
      String none = in.number(Double.NaN);
      return new Figure(levels, Double.POSITIVE_INFINITY, new Rounded(notReached, none, none));
    }
    Rounded text = Rounded.number(in.language(), median, lower, upper);
    return new Figure(
        levels,
        median,
        new Rounded(
            text.estimate(),
            text.lower(),
            Double.isNaN(upper) && !Double.isNaN(lower) ? notReached : text.upper()));
  }

  /** Says nothing if no group reaches its median. */
  public static Stream<Message> medians(Presentation in, List<Figure> medians) {
    return medians.stream().anyMatch(median -> Double.isFinite(median.value()))
        ? Stream.of(
            sentence(
                in,
                in.markedIfAdjusted(Message.of("Median time to the event, in %s", in.unit())),
                medians))
        : Stream.empty();
  }
}

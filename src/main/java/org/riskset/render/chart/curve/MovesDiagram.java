package org.riskset.render.chart.curve;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.render.chart.layout.Captions;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Span;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Chart;
import org.riskset.result.chart.Chart.States.Move;

/**
 * The states as boxes, the living on the left and the final on the right, with an arrow and a count
 * for each kind of move. Every arrow has a place of its own on its boxes' edges, and its count
 * stands where it leaves, so no two counts meet.
 */
final class MovesDiagram {
  private static final int MOST_MOVES = 30;
  private static final int WIDEST = 560;
  private static final int NARROWEST_BOX = 64;
  private static final int PORT = 18;
  private static final int LANE = 9;
  private static final int GAP = 38;
  private static final int PADDING = 6;
  private static final int HEAD = 7;
  private static final Lettering TEXT = Lettering.SMALL;

  private final Svg svg;
  private final Chart.States chart;
  private final Captions captions;
  private final List<Integer> living;
  private final List<Integer> last;

  /** The moves to final states, and those between living states that are not neighbours. */
  private final List<Move> ending;

  private final List<Move> around;
  private final double stub;
  private final Span left;
  private final Span right;
  private final double[] tops;
  private final double[] bottoms;

  MovesDiagram(Svg svg, Chart.States chart, Captions captions) {
    this.svg = svg;
    this.chart = chart;
    this.captions = captions;
    List<Move> moves = chart.moves();
    List<Integer> seen =
        moves.stream()
            .flatMap(move -> Stream.of(move.from(), move.to()))
            .distinct()
            .sorted()
            .toList();
    living = seen.stream().filter(state -> state < chart.living()).toList();
    last = seen.stream().filter(state -> state >= chart.living()).toList();
    ending = moves.stream().filter(move -> last.contains(move.to())).toList();
    around =
        moves.stream()
            .filter(move -> living.contains(move.to()) && Math.abs(steps(move)) > 1)
            .sorted(Comparator.comparingInt(move -> Math.abs(steps(move))))
            .toList();
    stub = TEXT.widest(moves.stream().map(this::count)) + 2 * PADDING;
    Span all =
        svg.span()
            .inset(
                around.isEmpty() ? 1 : stub + LANE * around.size(),
                Math.max(1, svg.span().width() - WIDEST));
    double box = (all.width() - stub - Math.max(30, all.width() / 5)) / 2;
    left = new Span(all.left(), all.left() + box);
    right = new Span(all.right() - box, all.right());
    tops = new double[chart.labels().size()];
    bottoms = new double[tops.length];
  }

  /** How many boxes further down a move between living states goes. */
  private int steps(Move move) {
    return living.indexOf(move.to()) - living.indexOf(move.from());
  }

  private String count(Move move) {
    return captions.language().number(move.count());
  }

  /** Draws it from a height down, and returns the height at which it ends. */
  double draw(double start) {
    if (chart.moves().isEmpty()) {
      return captions.note(svg, start - 16, Message.of("Nobody has moved between states."));
    }
    if (chart.moves().size() > MOST_MOVES || left.width() < Math.max(NARROWEST_BOX, 2 * stub)) {
      return captions.note(
          svg,
          start - 16,
          Message.of("There are too many kinds of move to draw here. The table has them."));
    }
    Message title =
        chart.groups().size() == 1
            ? Message.of("Moves between states, in all the time analysed")
            : Message.of("Moves between states, in all the time analysed and all groups shown");
    double top = svg.paragraph(svg.span(), start, "start", captions.say(title), Lettering.BOLD) + 8;
    double height = Math.max(place(living, 0, GAP), place(last, 0, PORT));
    place(living, top + (height - place(living, 0, GAP)) / 2, GAP);
    place(last, top + (height - place(last, 0, PORT)) / 2, PORT);
    living.forEach(state -> box(state, left));
    last.forEach(state -> box(state, right));
    chart.moves().forEach(move -> svg.part("move", () -> arrow(move)));
    return top + height + 2;
  }

  /** Puts a column's boxes below one another, and returns the height at which they end. */
  @CanIgnoreReturnValue
  private double place(List<Integer> column, double top, int gap) {
    double y = top;
    for (int state : column) {
      int ports = Math.max(touching(ending, state).size(), touching(around, state).size());
      double text = TEXT.height(chart.labels().get(state), left.width() - 2 * PADDING);
      tops[state] = y;
      bottoms[state] = y + Math.max(text + 3 * PADDING, PORT * (ports + 0.5));
      y = bottoms[state] + gap;
    }
    return y - gap;
  }

  private static List<Move> touching(List<Move> moves, int state) {
    return moves.stream().filter(move -> move.from() == state || move.to() == state).toList();
  }

  /** The height at which one of some moves meets a state's box. */
  private double port(List<Move> moves, Move move, int state) {
    List<Move> own = touching(moves, state);
    return (tops[state] + bottoms[state]) / 2 + PORT * (own.indexOf(move) - (own.size() - 1) / 2.0);
  }

  private void box(int state, Span span) {
    String outline = Svg.rectangle(span.left(), tops[state], span.right(), bottoms[state]);
    String label = chart.labels().get(state);
    Span inside = span.inset(PADDING, PADDING);
    svg.part(
        "state",
        () -> {
          svg.fill(outline, Svg.colour(state), Svg.shade(state) / 4);
          svg.stroke(outline, Svg.colour(state), 1.5, "none");
          double top = (tops[state] + bottoms[state] - TEXT.height(label, inside.width())) / 2;
          svg.paragraph(inside, top + 1, "middle", label, TEXT);
        });
  }

  private void arrow(Move move) {
    if (ending.contains(move)) {
      toFinal(move);
    } else if (around.contains(move)) {
      roundTheSide(move);
    } else {
      toNeighbour(move);
    }
  }

  private void toFinal(Move move) {
    double from = port(ending, move, move.from());
    double to = port(ending, move, move.to());
    line(
        "M" + Svg.point(left.right(), from) + "h" + Svg.number(stub),
        "L" + Svg.point(right.left() - 2 * HEAD, to) + "h" + HEAD);
    head(right.left(), to, 1, 0);
    svg.text(left.right() + PADDING, from - 3, "start", count(move), TEXT);
  }

  private void roundTheSide(Move move) {
    double from = port(around, move, move.from());
    double to = port(around, move, move.to());
    double lane = left.left() - stub - LANE * around.indexOf(move);
    line(
        "M" + Svg.point(left.left(), from) + "H" + Svg.number(lane),
        "V" + Svg.number(to) + "H" + Svg.number(left.left() - HEAD));
    head(left.left(), to, 1, 0);
    svg.text(left.left() - PADDING, from - 3, "end", count(move), TEXT);
  }

  private void toNeighbour(Move move) {
    int down = steps(move);
    double x = left.middle() - down * PADDING;
    double from = down > 0 ? bottoms[move.from()] : tops[move.from()];
    double to = down > 0 ? tops[move.to()] : bottoms[move.to()];
    line("M" + Svg.point(x, from), "V" + Svg.number(to - down * HEAD));
    head(x, to, 0, down);
    svg.text(
        x - down * PADDING, (from + to) / 2 + 4, down > 0 ? "end" : "start", count(move), TEXT);
  }

  private void line(String start, String end) {
    svg.stroke(start + end, Svg.MUTED, 1.2, "none");
  }

  /** Draws an arrow's head with its tip at a point, along one of the axes. */
  private void head(double x, double y, int across, int down) {
    double half = HEAD / 2.0;
    svg.fill(
        "M"
            + Svg.point(x, y)
            + "L"
            + Svg.point(x - HEAD * across - half * down, y - HEAD * down - half * across)
            + "L"
            + Svg.point(x - HEAD * across + half * down, y - HEAD * down + half * across)
            + "Z",
        Svg.MUTED,
        1);
  }
}

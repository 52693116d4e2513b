package org.riskset.render.map;

import java.util.List;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.svg.Svg;
import org.riskset.result.chart.Grid;

/**
 * The classes of a map: zero by itself, and then up to five of one round width. A class has the
 * values above its lower end, up to and including its upper end.
 */
record Classes(List<Double> upperEnds, boolean whole) {
  /** ColorBrewer's YlOrBr, which darkens steadily, and so reads in grey too. */
  private static final List<String> COLOURS =
      List.of("#fff0b3", "#fec44f", "#fe9929", "#cc4c02", "#802b05");

  static Classes upTo(double largest, boolean whole) {
    if (!(largest > 0)) {
      return new Classes(List.of(), whole);
    }
    double step = Math.max(whole ? 1 : 0, Grid.roundStep(largest, COLOURS.size()));
    List<Double> ends = Grid.covering(0, Math.nextDown(largest), step);
    return new Classes(ends.subList(1, ends.size()), whole);
  }

  String colour(double value) {
    int index = (int) upperEnds.stream().filter(end -> end < value).count();
    return value == 0 ? Svg.PAPER : COLOURS.get(shade(index));
  }

  /** Whether text on this value's colour must be white. */
  boolean isDark(double value) {
    return value > 0 && COLOURS.indexOf(colour(value)) >= 3;
  }

  /** Fewer classes are spread over the same range of colours. */
  private int shade(int index) {
    return upperEnds.size() == 1 ? 1 : index * (COLOURS.size() - 1) / (upperEnds.size() - 1);
  }

  String label(int index, Language language) {
    double lower = index == 0 ? 0 : upperEnds.get(index - 1);
    String upper = language.number(upperEnds.get(index));
    if (whole && lower + 1 == upperEnds.get(index)) {
      return upper;
    }
    return language.say(
        whole
            ? Message.of("%s to %s", language.number(lower + 1), upper)
            : Message.of("over %s to %s", language.number(lower), upper));
  }
}

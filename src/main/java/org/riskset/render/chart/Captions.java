package org.riskset.render.chart;

import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.language.Language;
import org.riskset.rows.select.Selection;

/**
 * The words around a chart.
 *
 * @param axis what a curve estimates
 * @param event the outcomes that count as the event
 * @param groups how many groups the answer has, drawn or not
 */
record Captions(
    Language language,
    String title,
    String axis,
    String event,
    Selection.Scale scale,
    Unit unit,
    int groups) {
  String timeTitle() {
    return language.word("since " + Words.of(scale)) + " (" + language.word(Words.of(unit)) + ")";
  }

  /** Ends a chart, saying how many groups it leaves out. */
  String finish(Svg svg, double height, int drawn) {
    if (groups > drawn) {
      svg.text(
          10,
          height + 6,
          "start",
          language.say(
              Message.of("Groups not drawn, as too small or too many: %s.", groups - drawn)));
    }
    return svg.finish(title, height + (groups > drawn ? 16 : 0));
  }
}

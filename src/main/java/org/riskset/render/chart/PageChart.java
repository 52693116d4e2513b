package org.riskset.render.chart;

import org.riskset.analysis.Parameter;
import org.riskset.language.Language;
import java.util.List;
import org.riskset.analysis.Answer;
import org.riskset.render.svg.Svg;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.analysis.CommonParameters;

/**
 * An answer's chart for a page, which the tag {@code chart} shows. It is laid out at three widths,
 * and charts.css shows the one that fits, so that its text is never shrunk.
 *
 * @param key the same for every answer to one question, so that a redrawn chart keeps its state
 * @param readout the {@link Readout} as JSON
 */
public record PageChart(String key, String readout, String narrow, String medium, String wide) {
  private static final int MEDIUM = 480;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** If there is nothing to draw, the picture says so. */
  public static PageChart of(Answer answer, Language language) {
    Drawing drawing = Charts.drawing(answer, language).orElseGet(() -> Charts.nothing(language));
    String title = language.say(answer.analysis().title());
    return new PageChart(
        key(answer),
        JSON.valueToTree(drawing.readout()).toString(),
        Charts.svg(drawing, title, Charts.LEAST_WIDTH),
        Charts.svg(drawing, title, MEDIUM),
        Charts.svg(drawing, title, Svg.WIDTH));
  }

  private static String key(Answer answer) {
    List<String> asked =
        answer.analysis().parameters().stream()
            .filter(parameter -> !parameter.equals(CommonParameters.AS_OF) && !parameter.equals(CommonParameters.CUTOFF))
            .map(Parameter::name)
            .toList();
    return Integer.toHexString((answer.analysis().name() + answer.parameters().deepCopy().retain(asked)).hashCode());
  }
}

package org.riskset.render.chart;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.List;
import java.util.Optional;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.language.Language;
import org.riskset.render.chart.layout.Drawing;
import org.riskset.render.svg.Svg;

/**
 * An answer's chart for a page, which {@code {#chart it page=page /}} shows. It is laid out at
 * three widths, and charts.css shows the one that fits, so that its text is never shrunk.
 *
 * @param key the same for every answer to one question, so that a redrawn chart keeps its state
 * @param readout the {@link Readout} as JSON
 */
public record PageChart(String key, String readout, String narrow, String medium, String wide) {
  private static final int MEDIUM = 480;
  private static final ObjectMapper JSON = new ObjectMapper();

  /** If there is nothing to draw, the picture says so. */
  public static PageChart of(Answer answer, Language language) {
    return ifAny(answer, language).orElseGet(() -> of(Charts.nothing(language), answer, language));
  }

  public static Optional<PageChart> ifAny(Answer answer, Language language) {
    return Charts.drawing(answer, language).map(drawing -> of(drawing, answer, language));
  }

  private static PageChart of(Drawing drawing, Answer answer, Language language) {
    return of(key(answer), drawing, language.say(answer.analysis().title()));
  }

  static PageChart of(String key, Drawing drawing, String title) {
    return new PageChart(
        key,
        JSON.valueToTree(drawing.readout()).toString(),
        Charts.svg(drawing, title, Charts.LEAST_WIDTH),
        Charts.svg(drawing, title, MEDIUM),
        Charts.svg(drawing, title, Svg.WIDTH));
  }

  private static String key(Answer answer) {
    List<String> asked =
        answer.analysis().parameters().stream()
            .filter(
                parameter ->
                    !parameter.equals(CommonParameters.AS_OF)
                        && !parameter.equals(CommonParameters.CUTOFF))
            .map(Parameter::name)
            .toList();
    return Integer.toHexString(
        (answer.analysis().name() + answer.parameters().deepCopy().retain(asked)).hashCode());
  }
}

package org.riskset.render.chart.layout;

import java.math.BigDecimal;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.svg.Lettering;
import org.riskset.render.svg.Svg;

/**
 * The words around a chart.
 *
 * @param axis what a curve estimates
 * @param event the outcomes that count as the event
 * @param time the title of the time axis
 * @param limits the name of the confidence limits, as in "95% CI"
 * @param withheld how many of the answer's groups a viewer may not see
 */
public record Captions(
    Language language, String axis, String event, String time, String limits, int withheld) {
  public String say(Message message) {
    return language.say(message);
  }

  /** Adds the event to a title. */
  public String ofEvent(String title) {
    return event.isEmpty() ? title : say(Message.of("%s. Event: %s", title, event));
  }

  /** Writes a tick's number with every digit that it has. */
  public String tick(double value) {
    return language.fixed(
        value, Math.max(0, BigDecimal.valueOf(value).stripTrailingZeros().scale()));
  }

  /** Writes a tick's share as a percentage. */
  public String percentTick(double share) {
    return tick(BigDecimal.valueOf(share).movePointRight(2).doubleValue()) + "%";
  }

  /** Writes an estimate, with its limits if it has any. */
  public String withLimits(String estimate, String lower, String upper) {
    String none = language.number(Double.NaN);
    return lower.equals(none) && upper.equals(none)
        ? estimate
        : estimate + " (" + say(Message.of("%s to %s", lower, upper)) + ")";
  }

  /** Writes a note under a chart, and returns the height at which it ends. */
  public double note(Svg svg, double top, Message note) {
    return svg.paragraph(svg.span(), top + 5, "start", say(note), Lettering.NOTE);
  }

  /** Writes several notes as one paragraph. */
  public double notes(Svg svg, double top, List<Message> notes) {
    return notes.stream()
        .reduce((first, second) -> Message.of("%s %s", first, second))
        .map(all -> note(svg, top, all))
        .orElse(top);
  }

  /** Notes the groups that are not drawn, if there are any. */
  public double noteOmitted(Svg svg, double top, int tooMany) {
    double y =
        withheld == 0
            ? top
            : note(svg, top, Message.of("Groups withheld as too small: %s.", withheld));
    return tooMany == 0 ? y : note(svg, y, Message.of("More groups in the table: %s.", tooMany));
  }
}

package org.riskset.render.figure;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.riskset.base.Message;
import org.riskset.language.Language;

/**
 * A headline figure. A number that is withheld is NaN.
 *
 * @param period the time that the value is for
 * @param previous the value for the period before; empty if there is no such period
 * @param against the period before, as it ends the sentence "Up 5 on ..."
 * @param trend the values that lead up to this one, oldest first
 * @param detail what else a reader needs, such as confidence limits
 */
public record KeyFigure(
    Message title,
    Kind kind,
    double value,
    Message period,
    OptionalDouble previous,
    Message against,
    List<Double> trend,
    Optional<Message> detail) {
  /** A change from a smaller count is not given as a percentage, which would be mostly noise. */
  private static final int LEAST_FOR_PERCENT = 20;

  /** How a value is written. */
  public enum Kind {
    COUNT,
    RATE,
    SHARE
  }

  /** A figure that has no period before it. */
  static KeyFigure alone(
      Message title,
      Kind kind,
      double value,
      Message period,
      List<Double> trend,
      Optional<Message> detail) {
    return new KeyFigure(title, kind, value, period, OptionalDouble.empty(), period, trend, detail);
  }

  public boolean isWithheld() {
    return Double.isNaN(value);
  }

  public String text(Language language) {
    return switch (kind) {
      case COUNT -> language.fixed(value, 0);
      case RATE -> language.fixed(value, 1);
      case SHARE -> language.percent(value);
    };
  }

  /** The rise since the period before. It is NaN unless both values are shown. */
  public double change() {
    return value - previous.orElse(Double.NaN);
  }

  /** The sign of the change as it is printed, or 0 if there is none. */
  public int direction() {
    long tenths = Math.round(Math.abs(change()) * (kind == Kind.SHARE ? 1000 : 10));
    return tenths == 0 ? 0 : (int) Math.signum(change());
  }

  /** The change in words, unless the figure is withheld or has no period before it. */
  public Optional<Message> comparison(Language language) {
    if (previous.isEmpty() || isWithheld()) {
      return Optional.empty();
    }
    if (Double.isNaN(change())) {
      return Optional.of(Message.of("No comparison: the earlier figure is withheld"));
    }
    return Optional.of(
        direction() == 0
            ? Message.of("No change on %s", against)
            : direction() > 0
                ? Message.of("Up %s on %s", size(language), against)
                : Message.of("Down %s on %s", size(language), against));
  }

  private Message size(Language language) {
    double size = Math.abs(change());
    double before = previous.orElseThrow();
    if (kind == Kind.SHARE) {
      return Message.of("%s points", language.fixed(100 * size, 1));
    }
    String amount = language.fixed(size, kind == Kind.COUNT ? 0 : 1);
    return kind == Kind.COUNT && before >= LEAST_FOR_PERCENT && size / before >= 0.005
        ? Message.of("%s (%s)", amount, language.fixed(100 * size / before, 0) + "%")
        : Message.of("%s", amount);
  }
}

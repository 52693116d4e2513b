package org.riskset.render.svg;

/** A stretch of a drawing from left to right, in pixels. */
public record Span(double left, double right) {
  public double width() {
    return right - left;
  }

  public double middle() {
    return (left + right) / 2;
  }

  public Span inset(double onLeft, double onRight) {
    return new Span(left + onLeft, right - onRight);
  }

  /** The nearest place to {@code x} at which something of this width can be centred and fit. */
  public double centre(double x, double width) {
    return Math.max(left + width / 2, Math.min(right - width / 2, x));
  }

  /** One of several equal columns. */
  public Span column(int index, int columns, double gap) {
    double each = (width() - gap * (columns - 1)) / columns;
    double start = left + index * (each + gap);
    return new Span(start, start + each);
  }
}

package org.riskset.cohort.time;

/** A unit of time. */
public enum Unit {
  DAYS(1),
  WEEKS(7),
  MONTHS(30.4375),
  YEARS(365.25);

  private final double days;

  Unit(double days) {
    this.days = days;
  }

  public double days() {
    return days;
  }
}

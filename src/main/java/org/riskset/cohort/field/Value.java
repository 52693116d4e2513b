package org.riskset.cohort.field;

/** A covariate's value, as it is recorded. */
public sealed interface Value {
  Value UNKNOWN = new Unknown();

  record Amount(double value) implements Value {
    public Amount {
      value += 0.0; // −0 and 0 are one value
    }
  }

  record Level(String name) implements Value {}

  /** Not known from this time on. */
  record Unknown() implements Value {}
}

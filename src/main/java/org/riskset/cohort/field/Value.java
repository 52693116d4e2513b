package org.riskset.cohort.field;

/**
 * A covariate's value as the log stores it: a number, text or null. The log is read without the
 * definition, so every field type stores its values in these forms.
 */
public sealed interface Value {
  Value UNKNOWN = new Unknown();

  record Amount(double value) implements Value {
    public Amount {
      value += 0.0; // −0 and 0 are one value
    }
  }

  /** Text, such as the name of a level. */
  record Level(String name) implements Value {}

  /** Not known from this time on. */
  record Unknown() implements Value {}
}

package org.riskset.cohort.field.number;

import org.jspecify.annotations.Nullable;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;

/** A recorded number. The limits are inclusive. */
record NumberField(String name, @Nullable String label, @Nullable Double min, @Nullable Double max)
    implements Covariate.Quantity {
  @Override
  public void checkSettings() {
    if (min != null && max != null && min > max) {
      throw Refusal.invalid("min is above max.");
    }
  }

  @Override
  public void checkAmendment(RecordedCovariate amended) {
    // The limits may change: a recorded number means the same under any limits.
  }

  @Override
  public Control control() {
    return Control.DECIMAL;
  }

  @Override
  public <S> Value parse(S input, Notation<S> notation) {
    return notation.number(input);
  }

  @Override
  public void check(Value value) {
    if (!(value instanceof Value.Amount amount) || !Double.isFinite(amount.value())) {
      throw Refusal.invalid("%s must be a number.", name);
    }
    if (min != null && amount.value() < min) {
      throw Refusal.invalid(
          "%s is %s, below its minimum of %s.",
          name, Numbers.text(amount.value()), Numbers.text(min));
    }
    if (max != null && amount.value() > max) {
      throw Refusal.invalid(
          "%s is %s, above its maximum of %s.",
          name, Numbers.text(amount.value()), Numbers.text(max));
    }
  }

  @Override
  public double code(Value value) {
    return value instanceof Value.Amount amount ? amount.value() : Double.NaN;
  }

  @Override
  public Value decode(double code) {
    return new Value.Amount(code);
  }
}

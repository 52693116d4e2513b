package org.riskset.cohort.field.date;

import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;

/** A date, stored as ISO text. It may lie in the future, as that of a planned operation does. */
record DateField(String name, @Nullable String label) implements Covariate.StaffOnly {
  @Override
  public Control control() {
    return Control.DATE;
  }

  @Override
  public <S> Value parse(S input, Notation<S> notation) {
    return notation.date(input);
  }

  @Override
  public void check(Value value) {
    if (!(value instanceof Value.Level text)) {
      throw Refusal.invalid("%s must be a date, such as 2020-03-31.", name);
    }
    try {
      var unused = Clock.DATE.parse(text.name());
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("%s", name));
    }
  }
}

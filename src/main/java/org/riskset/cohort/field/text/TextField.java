package org.riskset.cohort.field.text;

import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.Value;

/** Free text, which may have several lines. */
record TextField(String name, @Nullable String label) implements Covariate.StaffOnly {
  @Override
  public Control control() {
    return Control.PROSE;
  }

  @Override
  public <S> Value parse(S input, Notation<S> notation) {
    return new Value.Level(notation.text(input));
  }

  @Override
  public void check(Value value) {
    if (!(value instanceof Value.Level text)) {
      throw Refusal.invalid("%s must be text, in quotes.", name);
    }
    Text.checkProse(name, text.name());
  }
}

package org.riskset.cohort.field.category;

import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.Notation;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;

/** A recorded category. The log stores a level by name, so an amendment may insert new levels. */
record CategoryField(String name, @Nullable String label, Levels levels)
    implements Covariate.Category {
  @Override
  public void checkSettings() {
    levels.check();
  }

  @Override
  public void checkAmendment(RecordedCovariate amended) {
    Levels.checkKept(name, levels.names(), ((CategoryField) amended).levels.names());
  }

  @Override
  public Control control() {
    return Control.SELECT;
  }

  @Override
  public <S> Value parse(S input, Notation<S> notation) {
    return notation.level(input);
  }

  @Override
  public void check(Value value) {
    if (!(value instanceof Value.Level level)) {
      throw Refusal.invalid(
          "%s must be one of its levels, as text. %s", name, Words.remedy("", levels.names()));
    }
    levels.require(name, level.name());
  }

  @Override
  public double code(Value value) {
    return value instanceof Value.Level level ? levels.code(level.name()) : Double.NaN;
  }

  @Override
  public Value decode(double code) {
    return new Value.Level(levels.name((int) code));
  }
}

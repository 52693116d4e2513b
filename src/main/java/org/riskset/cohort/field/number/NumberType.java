package org.riskset.cohort.field.number;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;

/** Declares a number, with an optional minimum and maximum. */
public final class NumberType implements FieldType<NumberField> {
  private static final Setting MIN = new Setting("min", Setting.Kind.NUMBER);
  private static final Setting MAX = new Setting("max", Setting.Kind.NUMBER);

  @Override
  public String name() {
    return "number";
  }

  @Override
  public Class<NumberField> covariateClass() {
    return NumberField.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of(MIN, MAX);
  }

  @Override
  public NumberField read(String name, @Nullable String label, Setting.Reader settings) {
    return new NumberField(name, label, settings.numberOrNull(MIN), settings.numberOrNull(MAX));
  }

  @Override
  public void write(NumberField covariate, Setting.Writer settings) {
    settings.number(MIN, covariate.min());
    settings.number(MAX, covariate.max());
  }
}

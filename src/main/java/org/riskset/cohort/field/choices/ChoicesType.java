package org.riskset.cohort.field.choices;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.Setting;

/** Declares a field that holds any number of its levels. */
public final class ChoicesType implements FieldType<ChoicesField> {
  @Override
  public String name() {
    return "choices";
  }

  @Override
  public Class<ChoicesField> covariateClass() {
    return ChoicesField.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of(Setting.LEVELS);
  }

  @Override
  public ChoicesField read(String name, @Nullable String label, Setting.Reader settings) {
    return new ChoicesField(name, label, new Levels(settings.texts(Setting.LEVELS)));
  }

  @Override
  public void write(ChoicesField covariate, Setting.Writer settings) {
    settings.texts(Setting.LEVELS, covariate.levels().names());
  }
}

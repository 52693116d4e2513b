package org.riskset.cohort.field.date;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;

/** Declares a calendar date, such as that of a biopsy. */
public final class DateType implements FieldType<DateField> {
  @Override
  public String name() {
    return "date";
  }

  @Override
  public Class<DateField> covariateClass() {
    return DateField.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of();
  }

  @Override
  public DateField read(String name, @Nullable String label, Setting.Reader settings) {
    return new DateField(name, label);
  }

  @Override
  public void write(DateField covariate, Setting.Writer settings) {}
}

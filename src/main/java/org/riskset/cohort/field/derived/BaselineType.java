package org.riskset.cohort.field.derived;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;

/** Declares a covariate that keeps another's value at entry. */
public final class BaselineType implements FieldType<Covariate.Baseline> {

  @Override
  public String name() {
    return "baseline";
  }

  @Override
  public Class<Covariate.Baseline> covariateClass() {
    return Covariate.Baseline.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of(Setting.OF);
  }

  @Override
  public Covariate.Baseline read(String name, @Nullable String label, Setting.Reader settings) {
    return new Covariate.Baseline(name, label, settings.text(Setting.OF));
  }

  @Override
  public void write(Covariate.Baseline covariate, Setting.Writer settings) {
    settings.text(Setting.OF, covariate.of());
  }
}

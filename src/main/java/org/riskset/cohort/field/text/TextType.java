package org.riskset.cohort.field.text;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;

/** Declares free text. */
public final class TextType implements FieldType<TextField> {
  @Override
  public String name() {
    return "text";
  }

  @Override
  public Class<TextField> covariateClass() {
    return TextField.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of();
  }

  @Override
  public TextField read(String name, @Nullable String label, Setting.Reader settings) {
    return new TextField(name, label);
  }

  @Override
  public void write(TextField covariate, Setting.Writer settings) {}
}

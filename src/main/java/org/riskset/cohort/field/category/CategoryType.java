package org.riskset.cohort.field.category;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.field.Setting;

/** Declares a category, with its levels. */
public final class CategoryType implements FieldType<CategoryField> {

  @Override
  public String name() {
    return "category";
  }

  @Override
  public Class<CategoryField> covariateClass() {
    return CategoryField.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of(Setting.LEVELS);
  }

  @Override
  public CategoryField read(String name, @Nullable String label, Setting.Reader settings) {
    return new CategoryField(name, label, new Levels(settings.texts(Setting.LEVELS)));
  }

  @Override
  public void write(CategoryField covariate, Setting.Writer settings) {
    settings.texts(Setting.LEVELS, covariate.levels().names());
  }
}

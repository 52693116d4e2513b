package org.riskset.cohort.definition;

import java.util.List;
import java.util.Optional;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.category.CategoryType;
import org.riskset.cohort.field.choices.ChoicesType;
import org.riskset.cohort.field.date.DateType;
import org.riskset.cohort.field.derived.BandType;
import org.riskset.cohort.field.derived.BaselineType;
import org.riskset.cohort.field.derived.FormulaType;
import org.riskset.cohort.field.number.NumberType;
import org.riskset.cohort.field.text.TextType;

/** The list of field types. No other class refers to a type's folder. */
public final class FieldTypes {
  /** In the order in which the definition form offers them. */
  public static final List<FieldType<?>> ALL =
      List.of(
          new NumberType(),
          new CategoryType(),
          new ChoicesType(),
          new DateType(),
          new TextType(),
          new FormulaType(),
          new BandType(),
          new BaselineType());

  private FieldTypes() {}

  public static List<String> names() {
    return ALL.stream().map(FieldType::name).toList();
  }

  public static Optional<FieldType<?>> named(String name) {
    return ALL.stream().filter(type -> type.name().equals(name)).findFirst();
  }

  public static FieldType<?> of(Covariate covariate) {
    return ALL.stream()
        .filter(type -> type.covariateClass().isInstance(covariate))
        .findFirst()
        .orElseThrow();
  }
}

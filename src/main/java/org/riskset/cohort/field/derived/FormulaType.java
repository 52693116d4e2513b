package org.riskset.cohort.field.derived;

import static org.riskset.base.Message.quote;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;
import org.riskset.cohort.formula.FormulaParser;

/** Declares a number that is calculated from other covariates. */
public final class FormulaType implements FieldType<Covariate.Formula> {
  private static final Setting EXPRESSION = new Setting("expression", Setting.Kind.TEXT);

  @Override
  public String name() {
    return "formula";
  }

  @Override
  public Class<Covariate.Formula> covariateClass() {
    return Covariate.Formula.class;
  }

  @Override
  public List<Setting> settings() {
    return List.of(EXPRESSION);
  }

  @Override
  public Covariate.Formula read(String name, @Nullable String label, Setting.Reader settings) {
    String text = settings.text(EXPRESSION);
    try {
      return new Covariate.Formula(name, label, text, FormulaParser.parse(text));
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("Covariate %s", quote(name)));
    }
  }

  @Override
  public void write(Covariate.Formula covariate, Setting.Writer settings) {
    settings.text(EXPRESSION, covariate.text());
  }
}

package org.riskset.web.entry;

import static org.riskset.base.Message.quote;

import org.riskset.base.Refusal;
import org.riskset.format.cell.NumberText;
import org.riskset.language.Language;

/** Reads a number that someone typed into a form. */
final class TypedNumber {
  private TypedNumber() {}

  /** Accepts either decimal mark, unless it could be the language's thousands separator. */
  static double parse(String typed, Language language) {
    NumberText text = NumberText.of(typed);
    double own = language.hasDecimalComma() ? text.withComma() : text.withPoint();
    if (!text.isNumber()
        || (text.isAmbiguous() && own == Math.rint(own) && Math.abs(own) >= 1000)) {
      throw Refusal.invalid(
          "%s is not a number. Write it without a thousands separator.", quote(typed));
    }
    return text.isAmbiguous() ? own : text.value();
  }
}

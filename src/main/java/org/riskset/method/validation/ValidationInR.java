package org.riskset.method.validation;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.RCode;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Condition;
import org.riskset.language.Language;

/** Gives the script the parts of the condition that holds patients out. */
final class ValidationInR extends RCode {
  private final Validation.Competing competing;

  ValidationInR(Validation.Competing competing) {
    super(ValidationInR.class, "validation.R");
    this.competing = competing;
  }

  @Override
  public Map<String, Object> settings(Answer answer) {
    List<String> holdout =
        answer.used(Validation.HOLDOUT).stream()
            .flatMap(
                held ->
                    Stream.concat(
                        Stream.of(held.variable(), held.operator()), operands(answer, held)))
            .toList();
    return Map.of(
        Validation.HOLDOUT.name(), holdout, "censored", competing == Validation.Competing.CENSORED);
  }

  /** As in {@code where}, commas part the levels unless the whole is a level. */
  private static Stream<String> operands(Answer answer, Condition held) {
    Levels levels =
        new ResultLabels(answer.head().definition(), Language.EN).declaredLevels(held.variable());
    Predicate<String> isLevel = text -> levels != null && levels.code(text) >= 0;
    return isLevel.test(held.operand())
        ? Stream.of(held.operand())
        : Stream.of(held.operand().split(",", -1))
            .map(text -> isLevel.test(text) ? text : text.strip());
  }
}

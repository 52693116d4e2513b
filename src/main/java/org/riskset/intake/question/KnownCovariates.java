package org.riskset.intake.question;

import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.cohort.field.Covariate;
import org.riskset.format.Spelling;
import org.riskset.intake.profile.Column;

/** Finds the covariate of an existing cohort that a column stands for. */
public final class KnownCovariates {
  private KnownCovariates() {}

  /** Matches by the column's name, or else by its label. */
  public static Optional<String> match(ProposalDraft plan, Column column) {
    return match(plan, column.name())
        .or(
            () ->
                column.label().isEmpty() || isNamesake(plan, column)
                    ? Optional.empty()
                    : match(plan, column.label()));
  }

  /** Whether another column has the same label, so that the label identifies neither. */
  private static boolean isNamesake(ProposalDraft plan, Column column) {
    return !plan.cohort.isNew()
        && plan.file.columns().stream()
            .anyMatch(
                other ->
                    other.index() != column.index()
                        && (other.wholeLabel().equals(column.wholeLabel())
                            || other.name().equalsIgnoreCase(column.label())));
  }

  /** The cohort's covariate of this name or label, if it has no column yet. */
  public static Optional<String> match(ProposalDraft plan, String name) {
    Set<String> spellings =
        Stream.of(name, CohortPlan.nameFor(name))
            .map(Spelling::foldName)
            .collect(Collectors.toSet());
    return Stream.ofNullable(plan.cohort.existing())
        .flatMap(definition -> definition.covariates().recorded().stream())
        .filter(
            covariate ->
                Stream.of(covariate.name(), covariate.label())
                    .filter(Objects::nonNull)
                    .map(Spelling::foldName)
                    .anyMatch(spellings::contains))
        .map(Covariate::name)
        .filter(covariate -> !isMapped(plan, covariate))
        .findFirst();
  }

  public static boolean isMapped(ProposalDraft plan, String covariate) {
    return plan.mapping.path("covariates").has(covariate)
        || plan.mapping.path("switchDates").findValuesAsText("covariate").contains(covariate);
  }
}

package org.riskset.intake.propose;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.format.Spelling;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.PersonalColumns;
import org.riskset.intake.profile.PersonalColumns.Finding;
import org.riskset.intake.question.KnownCovariates;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question.Choice;

/**
 * Sets aside the columns that only the staff may see: identifiers, and a cohort's dates and free
 * text. It runs early, so that no later step takes a telephone number for a time or a covariate.
 */
final class IdentifierStep {
  static final String IDENTIFIER = "identifier:";

  private IdentifierStep() {}

  static void run(ProposalDraft plan) {
    Map<Column, Finding> findings = new LinkedHashMap<>();
    List<Column> free =
        plan.free()
            .filter(
                column ->
                    !column.isLabelledCodes()
                        && !(plan.cohort.isNew()
                            && column.declaredType() == RedcapColumn.Type.PROSE))
            .toList();
    free.forEach(
        column ->
            PersonalColumns.find(column, plan.patients)
                .ifPresent(found -> findings.put(column, found)));
    if (plan.cohort.isNew()) {
      findings.forEach(
          (column, found) ->
              decide(plan, column, found.sure() ? IDENTIFIER + Words.of(found.kind()) : null));
      return;
    }
    plan.file
        .find(plan.mapping.path("patient").asText())
        .ifPresent(
            id -> byName(plan, id).ifPresent(identifier -> map(plan, identifier.name(), id)));
    for (Column column : free) {
      byName(plan, column)
          .map(identifier -> IDENTIFIER + identifier.name())
          .or(() -> staffField(plan, column))
          .ifPresent(answer -> decide(plan, column, answer));
    }
    findings
        .keySet()
        .removeIf(
            column ->
                !plan.isFree(column) || KnownCovariates.match(plan, column.name()).isPresent());
    findings.forEach((column, found) -> decideByKind(plan, column, found, findings));
  }

  private static Stream<Identifier> unmapped(ProposalDraft plan) {
    return Stream.ofNullable(plan.cohort.existing())
        .flatMap(definition -> definition.protocol().identifiers().stream())
        .filter(identifier -> !plan.mapping.path("identifiers").has(identifier.name()));
  }

  private static Optional<Identifier> byName(ProposalDraft plan, Column column) {
    String name = Spelling.foldName(column.name());
    return unmapped(plan)
        .filter(
            identifier ->
                name.equals(Spelling.foldName(identifier.name()))
                    || name.equals(Spelling.foldName(identifier.title())))
        .findFirst();
  }

  private static Optional<String> staffField(ProposalDraft plan, Column column) {
    return KnownCovariates.match(plan, column.name())
        .filter(
            name ->
                requireNonNull(plan.cohort.existing()).covariates().find(name)
                    instanceof Covariate.StaffOnly)
        .map(name -> CovariateStep.COVARIATE + name);
  }

  /** Pairs the only column of a kind with the only identifier of that kind, and otherwise asks. */
  private static void decideByKind(
      ProposalDraft plan, Column column, Finding found, Map<Column, Finding> all) {
    List<Identifier> fitting =
        unmapped(plan).filter(identifier -> identifier.kind() == found.kind()).toList();
    boolean plain =
        found.sure()
            && fitting.size() == 1
            && !column.isNamed(ColumnName.OTHER_NAME, ColumnName.RELATIVE)
            && all.values().stream().filter(found::equals).count() == 1;
    if (!fitting.isEmpty()) {
      decide(plan, column, plain ? IDENTIFIER + fitting.get(0).name() : null);
    }
  }

  /** A column that is answered to be an ordinary one stays free for the later steps. */
  static void decide(ProposalDraft plan, Column column, @Nullable String proposed) {
    String answer = plan.interview.decide(CovariateStep.question(plan, column), proposed);
    if (answer == null) {
      plan.take(column);
    } else if (answer.equals(CovariateStep.LEAVE)) {
      plan.unused.put(column, CovariateStep.leftOnRequest());
    } else if (isAnswer(answer)) {
      apply(plan, column, answer);
    } else if (answer.startsWith(CovariateStep.COVARIATE)) {
      CovariateStep.map(plan, answer.substring(CovariateStep.COVARIATE.length()), column);
    }
  }

  /** Lists the identifiers that a column could be. */
  static List<Choice> choices(ProposalDraft plan, Column column) {
    if (!plan.cohort.isNew()) {
      return unmapped(plan)
          .map(
              identifier ->
                  Choice.of(
                      IDENTIFIER + identifier.name(),
                      Message.of("The identifier %s", identifier.title())))
          .toList();
    }
    Optional<Identifier.Kind> found =
        PersonalColumns.find(column, plan.patients).map(Finding::kind);
    if (found.isEmpty()
        && column.declaredType() != RedcapColumn.Type.TEXT
        && column.hasAtMost(Column.MOST_CODES)
        && !column.isNamed(ColumnName.PERSONAL)) {
      return List.of();
    }
    return Stream.concat(found.stream(), Stream.of(Identifier.Kind.TEXT))
        .distinct()
        .map(kind -> Choice.of(IDENTIFIER + Words.of(kind), label(kind)))
        .toList();
  }

  private static Message label(Identifier.Kind kind) {
    return switch (kind) {
      case NAME -> Message.of("A name, which only the staff see");
      case PHONE -> Message.of("A telephone number, which only the staff see");
      case TEXT -> Message.of("Another identifier, which only the staff see");
      default -> Message.of("A %s number, which only the staff see", kind.name());
    };
  }

  static boolean isAnswer(String answer) {
    return answer.startsWith(IDENTIFIER);
  }

  /** Maps a column as an answer says. For a new cohort the answer names a kind of identifier. */
  static void apply(ProposalDraft plan, Column column, String answer) {
    String word = answer.substring(IDENTIFIER.length());
    map(
        plan,
        plan.cohort.isNew()
            ? plan.cohort.addIdentifier(
                column.name(),
                Words.find(Identifier.Kind.class, word).orElseThrow(),
                !column.isNamed(ColumnName.RELATIVE))
            : word,
        column);
  }

  private static void map(ProposalDraft plan, String identifier, Column column) {
    plan.take(column);
    plan.cohort.label(identifier, column.label());
    plan.mapping.withObjectProperty("identifiers").put(identifier, column.name());
  }
}

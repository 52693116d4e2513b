package org.riskset.intake.propose;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.PatientGroups;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/** Finds the column that identifies the patient. Missing it would count each row as a patient. */
final class PatientIdStep {
  private static final int MOST_TRIED = 12;

  /** With fewer values, a column that groups the rows is a category. */
  private static final int FEWEST_PATIENTS = 8;

  private final ProposalDraft plan;

  private PatientIdStep(ProposalDraft plan) {
    this.plan = plan;
  }

  /** Returns whether the id is decided. */
  static boolean run(ProposalDraft plan) {
    return new PatientIdStep(plan).run();
  }

  private boolean run() {
    List<Column> possible =
        plan.free()
            .filter(
                column ->
                    !column.isDate()
                        && (!column.isNumber()
                            || column.isWhole()
                            || column.isNamed(ColumnName.PATIENT)))
            .filter(
                column ->
                    column.isNamed(ColumnName.PATIENT)
                        || column.distinct() > Math.min(Column.MOST_CODES, column.size() / 8))
            .toList();
    List<Column> grouping =
        possible.stream()
            .filter(this::mayGroup)
            .limit(MOST_TRIED)
            .filter(this::groupsRows)
            .toList();
    List<Column> offered = Stream.concat(grouping.stream(), possible.stream()).distinct().toList();
    String answer =
        plan.ask(
            "patient",
            Message.of("Which column identifies the patient?"),
            offered,
            List.of(Choice.of(ProposalDraft.NONE, Message.of("None: each row is another patient"))),
            propose(possible, grouping));
    plan.column(answer)
        .ifPresent(
            column -> {
              plan.file = plan.file.withWholePatients(column);
              plan.take(Role.PATIENT, column);
              plan.patients = new PatientGroups(plan.file.columns().get(column.index()));
            });
    return answer != null;
  }

  private @Nullable String propose(List<Column> possible, List<Column> grouping) {
    for (ColumnName name : List.of(ColumnName.UNIQUE_SUBJECT, ColumnName.PATIENT)) {
      List<Column> named = ProposalDraft.where(ProposalDraft.named(possible, name), Column::isFull);
      // Beside a patient id that repeats, an id that does not repeat only numbers the rows.
      if (named.stream().map(Column::distinct).distinct().count() == 1) {
        return Question.valueOf(named.get(0));
      }
      if (!named.isEmpty()) {
        return null;
      }
    }
    if (!grouping.isEmpty()) {
      return ProposalDraft.only(
          ProposalDraft.where(
              grouping,
              column -> !LayoutStep.chains(plan, new PatientGroups(column), column).isEmpty()));
    }
    List<Column> unique =
        ProposalDraft.where(possible, column -> isUnique(column) && isLikeAnId(column));
    if (plan.cohort.hasPatients()) {
      return ProposalDraft.only(ProposalDraft.named(unique, ColumnName.ANY_ID));
    }
    return unique.isEmpty() ? ProposalDraft.NONE : Question.valueOf(unique.get(0));
  }

  private static boolean isUnique(Column column) {
    return column.blank() == 0 && column.distinct() == column.size() && column.size() > 1;
  }

  /**
   * Whether it is a counter, a code with digits, or named as an id. Being unique is not enough,
   * since times may be unique too.
   */
  private static boolean isLikeAnId(Column column) {
    if (column.isNamed(ColumnName.PERSONAL, ColumnName.FOLLOW_UP)) {
      return false;
    }
    if (column.isNamed(ColumnName.ANY_ID)) {
      return true;
    }
    return column.isNumber()
        ? column.size() >= FEWEST_PATIENTS && isDense(column, 0.9)
        : IntStream.range(0, column.size())
            .allMatch(row -> column.cell(row).matches("\\S*\\d\\S*"));
  }

  /** Whether its whole numbers leave few gaps. */
  private static boolean isDense(Column column, double share) {
    DoubleSummaryStatistics range = column.values().summaryStatistics();
    return column.distinct() >= share * (range.getMax() - range.getMin() + 1);
  }

  private boolean mayGroup(Column column) {
    return column.isFull()
        && column.distinct() < column.size() - column.blank()
        && column.distinct()
            >= Math.max(Math.min(FEWEST_PATIENTS, column.size() / 4), column.size() / 200)
        && column.distinct() > 1
        && !column.isNamed(
            ColumnName.FOLLOW_UP, ColumnName.SITE, ColumnName.STATUS, ColumnName.MEASURE);
  }

  /**
   * Whether the rows with one value belong together: they are adjacent, or agree in another column
   * far more than by chance, or the values look like patient numbers or codes. A column with an
   * uninformative name may also be the id.
   */
  private boolean groupsRows(Column column) {
    PatientGroups groups = new PatientGroups(column);
    boolean counter =
        column.isNumber()
            && isDense(column, 0.95)
            && column.values().min().orElse(2) <= 1
            && !column.hasAtMost(Column.MOST_CODES);
    boolean coded =
        !column.isNumber()
            && !column.hasAtMost(Column.MOST_CODES)
            && (isLikeAnId(column) || column.isNamed(ColumnName.PERSONAL))
            && 2 * groups.laterRows() >= groups.patients();
    // Large numbers that lie far apart do not repeat by chance.
    boolean sparse =
        column.isNumber() && !isDense(column, 0.002) && 2 * groups.laterRows() >= groups.patients();
    return column.isNamed(ColumnName.ANY_ID)
        || counter
        || coded
        || sparse
        || (column.isNamed(ColumnName.GENERIC)
            && plan.free().noneMatch(other -> isUnique(other) && isLikeAnId(other)))
        || (groups.areAdjacent() && (groups.laterRows() > 1 || column.index() == 0))
        || (groups.laterRows() >= FEWEST_PATIENTS
            && plan.free()
                .anyMatch(
                    other ->
                        !other.equals(column)
                            && other.isFull()
                            && isVaried(other)
                            && groups.isConstant(other)))
        || !LayoutStep.chains(plan, groups, column).isEmpty();
  }

  /** Whether no value fills more than 80% of the column, so that two random rows often differ. */
  private static boolean isVaried(Column column) {
    return column.counts().values().stream().allMatch(count -> count <= 0.8 * column.filled());
  }
}

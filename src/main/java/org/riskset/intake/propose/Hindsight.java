package org.riskset.intake.propose;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.Relations;
import org.riskset.intake.question.ProposalDraft;

/**
 * Detects a column whose value is known only after the entry. As a baseline covariate it would
 * predict the outcome from the outcome, or cause immortal time bias.
 */
final class Hindsight {
  private final ProposalDraft plan;
  private final @Nullable Column end;

  /** The other times of follow-up: of other outcomes, and of changes. */
  private final List<Column> times = new ArrayList<>();

  /** {@code during} lists the times that are known to lie within follow-up. */
  Hindsight(ProposalDraft plan, List<Column> during) {
    this.plan = plan;
    end = plan.ends.stream().max(Comparator.comparingInt(Column::filled)).orElse(null);
    times.addAll(during);
    plan.times().stream().filter(this::endsWithFollowUp).forEach(times::add);
  }

  private boolean endsWithFollowUp(Column column) {
    return end != null
        && column.isNumber()
        && end.isNumber()
        && (Relations.endTogether(column, end)
            || (column.isNamed(ColumnName.ANY_DURATION)
                && Relations.isOrderedBeyondChance(end, column)));
  }

  /** Returns the reason that a column is not a value at entry, if there is one. */
  Optional<Message> reason(Column column) {
    if (plan.isDated.test(column)
        && !column.isNamed(ColumnName.OUTCOME_DETAIL, ColumnName.DEATH, ColumnName.STATUS)) {
      return Optional.empty();
    }
    if (times.contains(column) || isLength(column)) {
      return Optional.of(
          Message.of("It is another time of follow-up, known only after the entry."));
    }
    Column status = plan.status;
    boolean byName =
        column.isNamed(
                ColumnName.OUTCOME_DETAIL, ColumnName.DEATH, ColumnName.FOLLOW_UP, ColumnName.END)
            || (column.isNamed(ColumnName.STATUS) && !StatusStep.holdsStates(column))
            || (column.isNamed(ColumnName.OTHER_OUTCOME) && !column.isNamed(ColumnName.HISTORY));
    if (byName) {
      return Optional.of(Message.of("Its name says that it is known only after the entry."));
    }
    if (status != null
        && !column.isNamed(ColumnName.MEASURE)
        && Relations.followsFrom(column, status)
        && plan.layout != Layout.VISITS) {
      return Optional.of(belongsTo(status));
    }
    return times.stream()
        .filter(time -> plan.isConstant(column) && goesWith(column, time))
        .findFirst()
        .map(Hindsight::belongsTo);
  }

  private static Message belongsTo(Column other) {
    return Message.of("It goes with %s, and so is known only after the entry.", other.quoted());
  }

  private boolean goesWith(Column column, Column time) {
    if (time.blank() > 0) {
      return Relations.isFilledOnlyWith(column, time)
          || (column.hasAtMost(3)
              && !Relations.codesThatFill(column, time).isEmpty()
              && time.filled() > 2
              && time.blank() > 2);
    }
    return end != null
        && (Relations.marksEarlier(column, time, end) || Relations.marksEarlier(column, end, time));
  }

  /**
   * Whether it reveals the length of follow-up, as the days from entry to end do, or an age at the
   * end beside the age at entry.
   */
  private boolean isLength(Column column) {
    if (end == null || !column.isNumber()) {
      return false;
    }
    Stream<Column> starts = Stream.of(plan.entry, plan.rowTime).filter(Objects::nonNull);
    return starts.anyMatch(
            start ->
                Stream.concat(Stream.of(end), times.stream())
                    .anyMatch(stop -> Relations.isDifference(column, start, stop)))
        || (end.isNumber()
            && !column.hasAtMost(Column.MOST_CODES)
            && plan.file.columns().stream()
                .filter(
                    from ->
                        from.isNumber()
                            && !from.equals(column)
                            && !from.equals(end)
                            && !from.hasAtMost(Column.MOST_CODES))
                .limit(40)
                .anyMatch(from -> Relations.isDifference(end, from, column)));
  }
}

package org.riskset.intake.propose;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.time.Clock;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.profile.PatientGroups;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;

/**
 * A proposal in progress: what the steps have decided so far, and the columns that are still free.
 */
final class ProposalDraft {
  /** The most columns that are considered as times, because every pair of them is compared. */
  private static final int MOST_TIMES = 60;

  static final String NONE = "none";

  final Interview interview;
  final CohortPlan cohort;
  final ObjectNode mapping;
  final List<Message> notes = new ArrayList<>();

  /** The columns that are left out, each with its reason. */
  final Map<Column, Message> unused = new LinkedHashMap<>();

  FileProfile file;

  /** Null if the file has no patient id. */
  @Nullable PatientGroups patients;

  /** Null until it is decided. */
  @Nullable Layout layout;

  /** The time of a visit, or the start of an interval. */
  @Nullable Column rowTime;

  @Nullable Column status;
  boolean statusIsOpen;
  boolean everyoneHadTheOutcome;

  /** The columns that end follow-up. The first that is filled is used. */
  final List<Column> ends = new ArrayList<>();

  /** The times of the visits that have columns of their own. */
  final List<Column> repeatTimes = new ArrayList<>();

  @Nullable Column entry;
  Clock clock = Clock.NUMBER;

  private final Set<Integer> taken = new HashSet<>();

  ProposalDraft(FileProfile file, Interview interview, CohortPlan cohort, ObjectNode mapping) {
    this.file = file;
    this.interview = interview;
    this.cohort = cohort;
    this.mapping = mapping;
  }

  /** Returns the columns that a mapping could name, and that are neither used nor left out yet. */
  Stream<Column> free() {
    return file.columns().stream().filter(column -> isUsable(column) && isFree(column));
  }

  boolean isFree(Column column) {
    return !taken.contains(column.index()) && !unused.containsKey(column);
  }

  boolean isUsable(Column column) {
    return column.kind() != Column.Kind.EMPTY
        && !column.name().isEmpty()
        && file.find(column.name()).isPresent();
  }

  /** Returns the free columns that could hold this cohort's times, those named as times first. */
  List<Column> times() {
    return free()
        .filter(
            column ->
                column.isDate()
                    ? cohort.allows(Clock.DATE)
                    : column.isNumber()
                        && (!column.hasAtMost(2)
                            || column.isNamed(
                                ColumnName.FOLLOW_UP,
                                ColumnName.START,
                                ColumnName.STOP,
                                ColumnName.ENTRY,
                                ColumnName.VISIT)))
        .sorted(Comparator.comparing(column -> !isNamedAsTime(column)))
        .limit(MOST_TIMES)
        .toList();
  }

  private static boolean isNamedAsTime(Column column) {
    return column.isDate()
        || column.isNamed(
            ColumnName.FOLLOW_UP,
            ColumnName.ANY_DURATION,
            ColumnName.END,
            ColumnName.ENTRY,
            ColumnName.START,
            ColumnName.STOP,
            ColumnName.VISIT);
  }

  /** The free columns with a few codes. */
  List<Column> flags() {
    return free()
        .filter(column -> !column.isDate() && column.hasAtMost(Column.MOST_CODES))
        .toList();
  }

  boolean isConstant(Column column) {
    return patients == null || patients.isConstant(column);
  }

  void take(Column column) {
    taken.add(column.index());
  }

  void take(Role role, Column column) {
    take(column);
    mapping.put(Words.of(role), column.name());
  }

  /**
   * Asks the user to pick a column or another choice. Returns the answer, or null while it is open.
   */
  @Nullable String ask(
      String about,
      Message message,
      List<Column> columns,
      List<Choice> others,
      @Nullable String proposed) {
    List<Choice> choices =
        Stream.concat(columns.stream().map(Choice::of), others.stream()).toList();
    return interview.decide(Question.of(about, message, choices), proposed);
  }

  /** The column that an answer names, if it names one. */
  Optional<Column> column(@Nullable String answer) {
    return file.columns().stream()
        .filter(column -> Question.valueOf(column).equals(answer))
        .findFirst();
  }

  /** The answer that names the only one of these columns; null if there are none or several. */
  static @Nullable String only(List<Column> columns) {
    return columns.size() == 1 ? Question.valueOf(columns.get(0)) : null;
  }

  static List<Column> where(List<Column> columns, Predicate<Column> test) {
    return columns.stream().filter(test).toList();
  }

  static List<Column> named(List<Column> columns, ColumnName... any) {
    return where(columns, column -> column.isNamed(any));
  }
}

package org.riskset.intake.question;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
import org.riskset.intake.question.Question.Choice;

/**
 * A proposal in progress: what the steps have decided so far, and the columns that are still free.
 */
public final class ProposalDraft {
  /** The most columns that are considered as times, because every pair of them is compared. */
  private static final int MOST_TIMES = 60;

  public static final String NONE = "none";

  public final Interview interview;
  public final CohortPlan cohort;
  public final ObjectNode mapping;
  public final List<Message> notes = new ArrayList<>();

  /** The columns that are left out, each with its reason. */
  public final Map<Column, Message> unused = new TreeMap<>(Comparator.comparingInt(Column::index));

  public FileProfile file;

  /** Null if the file has no patient id. */
  public @Nullable PatientGroups patients;

  /** Null until it is decided. */
  public @Nullable Layout layout;

  /** The time of a visit, or the start of an interval. */
  public @Nullable Column rowTime;

  public @Nullable Column status;
  public boolean statusIsOpen;
  public boolean everyoneHadTheOutcome;

  /** The columns that end follow-up. The first that is filled is used. */
  public final List<Column> ends = new ArrayList<>();

  /** The times of the visits that have columns of their own. */
  public final List<Column> repeatTimes = new ArrayList<>();

  public @Nullable Column entry;
  public Clock clock = Clock.NUMBER;

  /** Whether a column belongs to an instrument that is filled in only once for each patient. */
  public Predicate<Column> isOfPatient = column -> false;

  /** Whether a column belongs to an instrument that a patient may have several times. */
  public Predicate<Column> isRepeated = column -> false;

  /** Whether a column belongs to an instrument that has a date of its own. */
  public Predicate<Column> isDated = column -> false;

  /** Whether a column of dates can be kept as a field that is not analysed. */
  public Predicate<Column> mayBeDateField = column -> false;

  private final Set<Integer> taken = new HashSet<>();

  public ProposalDraft(
      FileProfile file, Interview interview, CohortPlan cohort, ObjectNode mapping) {
    this.file = file;
    this.interview = interview;
    this.cohort = cohort;
    this.mapping = mapping;
  }

  /** Returns the columns that a mapping could name, and that are neither used nor left out yet. */
  public Stream<Column> free() {
    return file.columns().stream().filter(column -> isUsable(column) && isFree(column));
  }

  public boolean isFree(Column column) {
    return !taken.contains(column.index()) && !unused.containsKey(column);
  }

  public boolean isUsable(Column column) {
    return column.kind() != Column.Kind.EMPTY
        && !column.name().isEmpty()
        && file.find(column.name()).isPresent();
  }

  /** Returns the free columns that could hold this cohort's times, those named as times first. */
  public List<Column> times() {
    return free()
        .filter(
            column ->
                column.isDate()
                    ? cohort.allows(Clock.DATE)
                    : column.isNumber()
                        && !column.isLabelledCodes()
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
  public List<Column> flags() {
    return free()
        .filter(column -> !column.isDate() && column.hasAtMost(Column.MOST_CODES))
        .toList();
  }

  public boolean isConstant(Column column) {
    return patients == null ? !isRepeated.test(column) : patients.isConstant(column);
  }

  public void take(Column column) {
    taken.add(column.index());
  }

  public void take(Role role, Column column) {
    take(column);
    mapping.put(Words.of(role), column.name());
  }

  /**
   * Asks the user to pick a column or another choice. Returns the answer, or null while it is open.
   */
  public @Nullable String ask(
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
  public Optional<Column> column(@Nullable String answer) {
    return file.columns().stream()
        .filter(column -> Question.valueOf(column).equals(answer))
        .findFirst();
  }

  /** The answer that names the only one of these columns; null if there are none or several. */
  public static @Nullable String only(List<Column> columns) {
    return columns.size() == 1 ? Question.valueOf(columns.get(0)) : null;
  }

  public static List<Column> where(List<Column> columns, Predicate<Column> test) {
    return columns.stream().filter(test).toList();
  }

  public static List<Column> named(List<Column> columns, ColumnName... any) {
    return where(columns, column -> column.isNamed(any));
  }
}

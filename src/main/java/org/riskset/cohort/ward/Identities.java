package org.riskset.cohort.ward;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.timeline.History;

/** Works out who a patient is from their history. */
public final class Identities {
  private Identities() {}

  /**
   * Returns the identifiers in force, by name. An entry's identifiers stay when it is corrected or
   * retracted, since they are about the person and not about the entry.
   */
  public static Map<String, String> identifiers(History history) {
    Map<String, String> values = new LinkedHashMap<>();
    changes(history).forEach(values::putAll);
    values.values().removeIf(String::isEmpty);
    return values;
  }

  /** Lists every setting of identifiers, in log order. */
  public static Collection<Map<String, String>> changes(History history) {
    SortedMap<Long, Map<String, String>> changes = new TreeMap<>();
    for (Recorded recorded : history.events()) {
      if (!recorded.event().identifiers().isEmpty()) {
        changes.put(recorded.position(), recorded.event().identifiers());
      }
    }
    for (LoggedAction logged : history.actions()) {
      if (logged.action() instanceof StaffAction.Identified change) {
        changes.put(logged.position(), change.values());
      }
    }
    return changes.values();
  }

  /** Returns the mergers that have not been taken back, in log order. */
  public static List<LoggedAction> mergers(History history) {
    Map<Integer, LoggedAction> standing = new LinkedHashMap<>();
    for (LoggedAction logged : history.actions()) {
      if (logged.action() instanceof StaffAction.Merger merger) {
        standing.put(merger.other(), logged);
      } else if (logged.action() instanceof StaffAction.Separation separation) {
        standing.remove(separation.other());
      }
    }
    return List.copyOf(standing.values());
  }

  private static Stream<StaffAction.Merger> standing(History history) {
    return mergers(history).stream().map(logged -> (StaffAction.Merger) logged.action());
  }

  /** Returns the merger that joined this record to another, which now stands for the patient. */
  public static Optional<StaffAction.Merger> mergedInto(History history) {
    return history.actions().isEmpty()
        ? Optional.empty()
        : standing(history).filter(merger -> !merger.kept()).findFirst();
  }

  /** Returns the mergers that joined other records to this one. */
  public static List<StaffAction.Merger> absorbed(History history) {
    return standing(history).filter(StaffAction.Merger::kept).toList();
  }

  /**
   * Returns the ids that the patient had before a renaming, and those of records joined to theirs.
   */
  public static List<String> formerIds(History history) {
    return Stream.concat(
            history.actions().stream()
                .flatMap(
                    logged ->
                        logged.action() instanceof StaffAction.Renaming renaming
                            ? Stream.of(renaming.from())
                            : Stream.empty()),
            absorbed(history).stream().map(StaffAction.Merger::otherId))
        .distinct()
        .toList();
  }

  /** Returns the unanswered calls that have not been withdrawn, in log order. */
  public static List<LoggedAction> attempts(History history) {
    Map<Long, LoggedAction> attempts = new LinkedHashMap<>();
    for (LoggedAction logged : history.actions()) {
      if (logged.action() instanceof StaffAction.Note note) {
        if (note.kind() == StaffAction.Note.Kind.ATTEMPT) {
          attempts.put(logged.position(), logged);
        } else if (note.kind() == StaffAction.Note.Kind.WITHDRAWAL) {
          attempts.remove(note.about());
        }
      }
    }
    return List.copyOf(attempts.values());
  }
}

package org.riskset.log.store;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.timeline.History;
import org.riskset.json.LogEntry;

/** A patient's key and id, and their history up to some position. */
public record Patient(int key, @Nullable String id, History history) {
  /** The id, or a label once that has been erased. */
  public String name() {
    return id == null ? ErasedLabel.of(key) : id;
  }

  public List<LogEntry> logEntries() {
    return Stream.<LogEntry>concat(
            history.events().stream().map(event -> new LogEntry.OfPatient(name(), event)),
            history.actions().stream().map(action -> new LogEntry.OfStaff(name(), action)))
        .sorted(Comparator.comparingLong(LogEntry::position))
        .toList();
  }

  /** Returns this patient with their history cut off at a position. */
  public Patient upTo(long position) {
    return new Patient(key, id, history.upTo(position));
  }

  @Override
  public String toString() {
    return "Patient " + key;
  }
}

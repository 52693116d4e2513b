package org.riskset.log.store;

import java.util.List;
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
    return history.events().stream()
        .<LogEntry>map(event -> new LogEntry.OfPatient(name(), event))
        .toList();
  }

  /** Returns this patient with their history cut off at a position. */
  public Patient upTo(long position) {
    return history.position() <= position
        ? this
        : new Patient(
            key,
            id,
            new History(history.events().stream().filter(e -> e.position() <= position).toList()));
  }

  @Override
  public String toString() {
    return "Patient " + key;
  }
}

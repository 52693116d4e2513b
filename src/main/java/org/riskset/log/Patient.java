package org.riskset.log;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.History;

/** A patient's key and id, and their history up to some position. */
public record Patient(int key, @Nullable String id, History history) {
  /** The id, or a label once that has been erased. */
  public String name() {
    return id == null ? ErasedLabel.of(key) : id;
  }

  public List<Logged> logged() {
    return history.events().stream()
        .<Logged>map(event -> new Logged.OfPatient(name(), event))
        .toList();
  }

  /** The same as it stood at an earlier position. */
  Patient upTo(long position) {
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

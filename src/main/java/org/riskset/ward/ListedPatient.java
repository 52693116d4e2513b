package org.riskset.ward;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.Map;
import java.util.stream.Stream;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.PatientCard;
import org.riskset.live.Snapshot;

/** A patient as the staff's lists show them. */
public record ListedPatient(
    int key, String id, Map<String, String> identifiers, Timeline timeline, PatientCard card) {
  static ListedPatient of(Snapshot snapshot, int key) {
    PatientCard card = snapshot.card(key);
    return new ListedPatient(
        key,
        snapshot.id(key),
        card.identifiersByName(snapshot.definition().protocol()),
        requireNonNull(snapshot.timeline(key)),
        card);
  }

  static BitSet keys(Stream<ListedPatient> patients) {
    BitSet keys = new BitSet();
    patients.forEach(patient -> keys.set(patient.key()));
    return keys;
  }

  @Override
  public String toString() {
    return "Patient " + key;
  }
}

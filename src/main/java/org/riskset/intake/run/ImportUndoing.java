package org.riskset.intake.run;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.intake.merge.IdentifierSetting;
import org.riskset.json.Submission;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Sites;

/** Takes back what one import did to each patient, and counts what must stay. */
final class ImportUndoing {
  int eventsLeft;
  int identifiersLeft;

  private final LogTransaction transaction;
  private final int number;
  private final String reason;
  private final Recorded.Stamp stamp;

  ImportUndoing(LogTransaction transaction, int number, String reason, String by) {
    this.transaction = transaction;
    this.number = number;
    this.reason = reason;
    stamp = transaction.stamp(by, null);
  }

  void undo(String patient) {
    History history = transaction.historyOfRecord(patient);
    if (Identities.mergedInto(history).isPresent()) {
      throw Refusal.conflict(
          "Patient %s has since been merged into another record, which holds copies of their events. Take the merger back first.",
          quote(patient));
    }
    try {
      transaction.append(events(patient, history), stamp, Sites.ALL);
      restoreIdentifiers(patient);
    } catch (Refusal refusal) {
      throw refusal.within(
          Message.of(
              "Something recorded since depends on this import, and must be retracted first"));
    }
  }

  private List<Submission> events(String patient, History history) {
    Map<Long, Recorded> dead = history.retractions();
    List<Submission> undoing = new ArrayList<>();
    for (Recorded own : history.events()) {
      if (!Objects.equals(own.stamp().importNumber(), number)) {
        continue;
      }
      if (!dead.containsKey(own.position())) {
        undoing.add(Submission.of(patient, opposite(own, history)));
      } else if (survives(own, dead, history)) {
        eventsLeft++;
      }
    }
    return undoing;
  }

  /**
   * Whether a withdrawn event lives on, as a correction of it or as the same fact recorded again.
   */
  private static boolean survives(Recorded own, Map<Long, Recorded> dead, History history) {
    Recorded last = own;
    while (dead.containsKey(last.position())) {
      last = requireNonNull(dead.get(last.position()));
    }
    return last.event().fact() != null
        || history.live().stream()
            .anyMatch(
                live ->
                    live.position() > own.position()
                        && Objects.equals(live.event().fact(), own.event().fact()));
  }

  private Event opposite(Recorded own, History history) {
    Event displaced =
        history.events().stream()
            .filter(earlier -> Objects.equals(own.event().target(), earlier.position()))
            .findFirst()
            .map(Recorded::event)
            .orElse(null);
    if (displaced == null) {
      return Event.retraction(own.position(), reason);
    }
    Fact fact = requireNonNull(displaced.fact());
    return (own.event().fact() == null
            ? new Event(fact, null, fact instanceof Fact.Exit ? displaced.reason() : null)
            : Event.correction(own.position(), fact, reason))
        .doing(displaced.visit());
  }

  /**
   * A retracted entry's identifiers would otherwise pass to whoever is next enrolled with its id.
   */
  private void restoreIdentifiers(String patient) {
    History history = transaction.history(patient);
    Map<String, String> now = Identities.identifiers(history);
    Map<String, String> before = new HashMap<>();
    Map<String, String> restored = new LinkedHashMap<>();
    for (IdentifierSetting setting : IdentifierSetting.all(history)) {
      if (setting.importNumber() == number) {
        setting
            .values()
            .forEach(
                (name, value) -> {
                  if (value.equals(now.get(name)) && !(setting.byEntry() && history.isEnrolled())) {
                    restored.put(name, before.getOrDefault(name, ""));
                  } else if (now.containsKey(name)) {
                    identifiersLeft++;
                  }
                });
      }
      before.putAll(setting.values());
    }
    if (!restored.isEmpty()) {
      transaction.log(patient, new StaffAction.Identified(restored, reason), stamp);
    }
  }
}

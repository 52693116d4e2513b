package org.riskset.intake.merge;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.ward.Identities;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.read.FileFacts.Identifying;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.Problem.Reason;

/**
 * What an import does with one patient's identifiers.
 *
 * @param fresh the values to store
 * @param corrects whether any of them takes the place of another
 */
public record IdentifierDecision(
    List<Identifying> fresh, boolean corrects, List<Problem> problems) {
  private static final IdentifierDecision NOTHING =
      new IdentifierDecision(List.of(), false, List.of());

  /**
   * What the decision needs to know of the cohort.
   *
   * @param merged the identifiers of the records that were merged into this patient's
   * @param isOwnId whether an id in the file is one of this patient's
   * @param isTaken whether another patient has a unique value
   */
  public record Known(
      History history,
      List<Map<String, String>> merged,
      Predicate<String> isOwnId,
      Predicate<Identifying> isTaken) {}

  public static IdentifierDecision decide(
      Reconciliation.Terms terms,
      String patient,
      List<Identifying> given,
      Known known,
      boolean correct) {
    if (given.isEmpty()) {
      return NOTHING;
    }
    Map<String, String> held = Identities.identifiers(known.history());
    Map<String, Identifying> fresh = new LinkedHashMap<>();
    List<Problem> problems = new ArrayList<>();
    for (Identifying one : given) {
      String name = one.source().name();
      String old = held.get(name);
      if (isSame(one, old)
          || (old != null
              && known.merged().stream().anyMatch(other -> isSame(one, other.get(name))))) {
        continue;
      }
      BiConsumer<Reason, Message> fault =
          (reason, why) ->
              problems.add(
                  terms.file().problem(one.line(), one.source().column(), patient, reason, why));
      Identifying earlier = fresh.putIfAbsent(name, one);
      if (earlier != null && !isSame(one, earlier.value())) {
        fault.accept(
            Reason.INCONSISTENT_ROWS,
            Message.of("Row %s has another value for the same patient.", earlier.line().place()));
      } else if (old != null && hasLostZeros(one.value(), old)) {
        fault.accept(
            Reason.BAD_VALUE,
            Message.of(
                "It is the recorded %s without its leading zeros, which a spreadsheet may have dropped. Restore them.",
                name));
      } else if (!correct && old != null) {
        fault.accept(
            Reason.CONFLICT,
            Message.of(
                "It differs from the recorded %s. If the file is right, import it with onConflict=correct.",
                name));
      } else if (!correct && wasRemoved(one, known.history(), terms.retracted())) {
        fault.accept(
            Reason.CONFLICT,
            Message.of(
                "This %s was removed from the record. If the file is right, import it with onConflict=correct.",
                name));
      } else if (one.source().identifier().unique()) {
        sharing(terms.file(), one, known)
            .ifPresent(why -> fault.accept(Reason.REPEATED_IDENTIFIER, why));
      }
    }
    return new IdentifierDecision(
        List.copyOf(fresh.values()), fresh.keySet().stream().anyMatch(held::containsKey), problems);
  }

  /** Each row that shares a new value is a problem, since nothing shows which of them is right. */
  private static Optional<Message> sharing(PatientFile file, Identifying one, Known known) {
    String name = one.source().name();
    return file.rowSharing(one, known.isOwnId())
        .map(
            row ->
                Message.of(
                    "Row %s gives the same %s to another patient. Correct one of them.", row, name))
        .or(
            () ->
                known.isTaken().test(one)
                    ? Optional.of(
                        Message.of(
                            "Another patient already has this %s. Search for it, or correct it.",
                            name))
                    : Optional.empty());
  }

  private static boolean isSame(Identifying given, @Nullable String value) {
    return value != null && Identifier.plain(value).equals(Identifier.plain(given.value()));
  }

  private static boolean hasLostZeros(String value, String recorded) {
    return value.chars().allMatch(Character::isDigit)
        && Identifier.plain(recorded).matches("0+" + value);
  }

  /** Whether the patient once had this value, other than from an import that was taken back. */
  private static boolean wasRemoved(Identifying given, History history, Set<Integer> retracted) {
    return IdentifierSetting.all(history).stream()
        .filter(setting -> isSame(given, setting.values().get(given.source().name())))
        .findFirst()
        .filter(setting -> !retracted.contains(setting.importNumber()))
        .isPresent();
  }

  public Map<String, String> values() {
    Map<String, String> values = new LinkedHashMap<>();
    fresh.forEach(one -> values.put(one.source().name(), one.value()));
    return values;
  }

  /** Puts the values on the first entry among a new patient's events. */
  public List<Event> onEntry(List<Event> events) {
    List<Event> identified = new ArrayList<>(events);
    for (int index = 0; index < events.size() && !fresh.isEmpty(); index++) {
      if (events.get(index).fact() instanceof Fact.Entry) {
        identified.set(index, events.get(index).identifying(values()));
        break;
      }
    }
    return identified;
  }
}

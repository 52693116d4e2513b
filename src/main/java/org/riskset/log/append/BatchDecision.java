package org.riskset.log.append;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.json.Submission;
import org.riskset.log.store.Sites;

/**
 * Validates a batch of events that must be accepted or refused together. It computes the resulting
 * patient histories or throws a refusal, and writes nothing.
 */
final class BatchDecision {
  /** A patient's history after the batch, which has been checked. */
  record Result(History history, @Nullable Timeline timeline) {}

  /** An accepted event and its patient's id. */
  record Item(String patient, Recorded recorded) {}

  final List<Item> items = new ArrayList<>();
  final Map<String, Result> results = new LinkedHashMap<>();

  private final LogTransaction transaction;
  private final Sites sites;
  private final Set<@Nullable String> entering = new HashSet<>();

  private final Map<String, List<Recorded>> byPatient = new LinkedHashMap<>();

  BatchDecision(
      LogTransaction transaction, List<Submission> submissions, Recorded.Stamp stamp, Sites sites) {
    this.transaction = transaction;
    this.sites = sites;
    submissions.stream()
        .filter(s -> s.event().fact() instanceof Fact.Entry)
        .forEach(s -> entering.add(s.patient()));

    for (int index = 0; index < submissions.size(); index++) {
      try {
        accept(submissions.get(index), transaction.position() + index + 1, stamp);
      } catch (Refusal refusal) {
        throw submissions.size() == 1 ? refusal : refusal.within(Message.of("Event %s", index + 1));
      }
    }
    byPatient.forEach(this::decide);
  }

  private void accept(Submission submission, long position, Recorded.Stamp stamp) {
    Event event = submission.event();
    transaction.rules().check(event);
    if (event.target() != null && (event.target() < 1 || event.target() > transaction.position())) {
      throw Refusal.invalid(
          "There is no event at position %s. The log ends at %s.",
          event.target(), transaction.position());
    }
    String patient = submission.patient();
    if (patient == null) {
      patient = transaction.patientAt(requireNonNull(event.target()));
    }
    EventRules.checkPatient(patient);
    patient = transaction.currentId(patient);
    checkSites(patient, event);
    if (submission.basedOn() != null) {
      checkBasis(patient, submission.basedOn());
    }
    Recorded recorded = new Recorded(position, event, stamp);
    items.add(new Item(patient, recorded));
    byPatient.computeIfAbsent(patient, id -> new ArrayList<>()).add(recorded);
  }

  /**
   * Checks the caller's sites. This must precede any check whose refusal would reveal something
   * about the patient.
   */
  private void checkSites(String patient, Event event) {
    if (sites.areAll()) {
      return;
    }
    History known = transaction.history(patient);

    if (known.events().isEmpty() ? !entering.contains(patient) : !sites.include(known)) {
      throw sites.refusal();
    }
    if (event.fact() instanceof Fact.Entry entry
        && entry.site() != null
        && !sites.include(entry.site())) {
      throw sites.refusal();
    }
  }

  private void checkBasis(String patient, long basedOn) {
    if (basedOn < 0 || basedOn > transaction.position()) {
      throw Refusal.invalid(
          "basedOn is %s, but the log ends at %s.", basedOn, transaction.position());
    }
    long last = transaction.history(patient).position();
    if (last > basedOn) {
      throw new Refusal(
          Refusal.Kind.CONFLICT,
          Refusal.Code.PATIENT_CHANGED,
          Message.of(
              "Patient %s has an event at position %s, after basedOn %s. Read their history again, then resend.",
              quote(patient), last, basedOn));
    }
  }

  private void decide(String patient, List<Recorded> events) {
    try {
      History history = transaction.history(patient).plus(events);
      if (!history.isEnrolled() && events.stream().allMatch(e -> e.event().target() == null)) {
        throw Refusal.invalid(
            "They have no entry in this cohort. Check the id, or record an entry first.");
      }
      if (!sites.include(history)) {
        throw sites.refusal();
      }
      results.put(patient, new Result(history, history.check(transaction.definition())));
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("Patient %s", quote(patient)));
    }
  }
}

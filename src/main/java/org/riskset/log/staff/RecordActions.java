package org.riskset.log.staff;

import static org.riskset.base.Message.quote;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.field.Covariates;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.Identities;
import org.riskset.cohort.ward.MergerPlan;
import org.riskset.cohort.ward.Query;
import org.riskset.cohort.ward.QueryFinder;
import org.riskset.cohort.ward.SeparationPlan;
import org.riskset.json.LogEntry;
import org.riskset.json.Submission;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Sites;

/** Decides and appends staff actions within one transaction, for one author. */
public final class RecordActions {
  private final LogTransaction transaction;
  private final Recorded.Stamp stamp;
  private final Sites sites;

  public RecordActions(LogTransaction transaction, String by, Sites sites) {
    this.transaction = transaction;
    this.stamp = transaction.stamp(by, null);
    this.sites = sites;
  }

  /** Returns a patient's current id. One of another site is refused as if they did not exist. */
  private String existing(String id) {
    History history = transaction.history(id);
    if (history.events().isEmpty() || !sites.include(history)) {
      throw LogReader.noSuchPatient(id);
    }
    return transaction.currentId(id);
  }

  private String enrolled(String id) {
    String current = existing(id);
    if (!transaction.history(current).isEnrolled()) {
      throw Refusal.conflict("Patient %s has no entry in force. Record one first.", quote(id));
    }
    return current;
  }

  /**
   * Sets some identifiers, and leaves the others. An empty value removes one. It appends nothing if
   * nothing changes, and needs a reason unless it only adds.
   */
  public List<LogEntry> identify(String id, Map<String, String> values, @Nullable String reason) {
    String patient = existing(id);
    Map<String, String> before = Identities.identifiers(transaction.history(patient));
    Map<String, String> changes = new LinkedHashMap<>();
    values.forEach(
        (name, value) -> {
          Identifier identifier = transaction.definition().protocol().requireIdentifier(name);
          if (!value.equals(before.getOrDefault(name, ""))) {
            Stream.of(value).filter(text -> !text.isEmpty()).forEach(identifier::check);
            changes.put(name, value);
          }
        });
    if (reason != null) {
      Text.checkProse("reason", reason);
    } else if (changes.keySet().stream().anyMatch(before::containsKey)) {
      throw Refusal.invalid("Changing or removing an identifier needs a reason.");
    }
    return changes.isEmpty()
        ? List.of()
        : List.of(transaction.log(patient, new StaffAction.Identified(changes, reason), stamp));
  }

  /** Notes a call that nobody answered. */
  public LogEntry attempt(String id, String text) {
    return note(
        enrolled(id), new StaffAction.Note(StaffAction.Note.Kind.ATTEMPT, text, null, null));
  }

  /** Raises a query, which may name a covariate and one of the patient's events. */
  public LogEntry ask(String id, String text, @Nullable String field, @Nullable Long event) {
    String patient = enrolled(id);
    Covariates covariates = transaction.definition().covariates();
    if (field != null && covariates.find(field) == null) {
      throw Refusal.invalid(
          "This cohort has no covariate %s. %s",
          quote(field), Words.remedy(field, covariates.names()));
    }
    if (event != null
        && transaction.history(patient).events().stream()
            .noneMatch(recorded -> event == recorded.position())) {
      throw Refusal.invalid("Position %s is not an event of this patient.", event);
    }
    return note(patient, new StaffAction.Note(StaffAction.Note.Kind.QUERY, text, event, field));
  }

  /** Answers or closes a query, whether a person or a check raised it. */
  public LogEntry reply(String queryId, StaffAction.Note.Kind kind, String text) {
    Refusal unknown =
        Refusal.notFound(
            "There is no query %s. Correcting its value may have settled it.", quote(queryId));
    String patient = ownerOf(queryId.split("-", 2)[0]).orElseThrow(() -> unknown);
    Query query =
        queries(patient).stream()
            .filter(own -> own.id().equals(queryId))
            .findFirst()
            .orElseThrow(() -> unknown);
    if (query.state() == Query.State.CLOSED) {
      throw Refusal.conflict(
          "This query is already closed. Raise another if there is more to ask.");
    }
    return note(patient, query.reply(kind, text));
  }

  /** Lists a patient's queries as this transaction has left them. */
  public List<Query> queries(String id) {
    Timeline timeline = transaction.timeline(id);
    return timeline == null
        ? List.of()
        : new QueryFinder(transaction.definition()).of(transaction.history(id), timeline);
  }

  /** Takes back an attempt that was noted by mistake. */
  public LogEntry withdraw(String note, String reason) {
    String patient =
        ownerOf(note)
            .filter(
                id ->
                    Identities.attempts(transaction.history(id)).stream()
                        .anyMatch(attempt -> note.equals("" + attempt.position())))
            .orElseThrow(
                () -> Refusal.notFound("There is no call attempt at position %s.", quote(note)));
    return note(
        patient,
        new StaffAction.Note(StaffAction.Note.Kind.WITHDRAWAL, reason, Long.valueOf(note), null));
  }

  private Optional<String> ownerOf(String position) {
    return position.matches("\\d{1,18}")
        ? transaction
            .findPatientAt(Long.parseLong(position))
            .filter(id -> sites.include(transaction.history(id)))
            .map(transaction::currentId)
        : Optional.empty();
  }

  private LogEntry note(String patient, StaffAction.Note note) {
    Text.checkProse("text", note.text());
    return transaction.log(patient, note, stamp);
  }

  /** Corrects a patient's id. The old id still finds them, until another patient is given it. */
  public LogEntry rename(String id, String to, String reason) {
    String patient = existing(id);
    EventRules.checkPatient(to);
    Text.checkProse("reason", reason);
    return transaction.rename(new StaffAction.Renaming(patient, to, reason), stamp);
  }

  /** Joins a duplicate record to the one that is kept, and returns the kept one's merger. */
  public LogEntry merge(String id, String into, String reason) {
    String duplicate = enrolled(id);
    String kept = enrolled(into);
    Text.checkProse("reason", reason);
    if (duplicate.equals(kept)) {
      throw Refusal.conflict("%s and %s are already the same record.", quote(id), quote(into));
    }
    History own = transaction.history(duplicate);
    History other = transaction.history(kept);
    Definition definition = transaction.definition();
    List<MergerPlan.Step> steps = MergerPlan.of(definition, other, own, reason);
    Map<String, String> identifiers =
        MergerPlan.addedIdentifiers(definition.protocol(), other, own);
    List<Query> asked =
        queries(duplicate).stream()
            .filter(
                query -> query.cause() == Query.Cause.ASKED && query.state() != Query.State.CLOSED)
            .toList();

    long first = transaction.position() + 1;
    append(
        duplicate,
        own.live().stream().map(live -> Event.retraction(live.position(), reason)).toList());
    Map<Long, Long> copies = new TreeMap<>();
    for (int i = 0; i < steps.size(); i++) {
      Long original = steps.get(i).original();
      if (original != null) {
        copies.put(original, transaction.position() + i + 1);
      }
    }
    append(kept, steps.stream().map(MergerPlan.Step::event).toList());
    var unused = identify(kept, identifiers, reason);
    for (Query query : asked) {
      String text = ((StaffAction.Note) query.notes().get(0).action()).text();
      transaction.log(
          kept,
          new StaffAction.Note(
              StaffAction.Note.Kind.QUERY,
              text,
              query.about() == null ? null : copies.get(query.about()),
              query.field()),
          stamp);
    }
    int duplicateKey = transaction.key(duplicate);
    LogEntry merger =
        transaction.log(
            kept,
            new StaffAction.Merger(true, duplicateKey, duplicate, first, copies, reason),
            stamp);
    transaction.log(
        duplicate,
        new StaffAction.Merger(false, transaction.key(kept), kept, first, Map.of(), reason),
        stamp);
    return merger;
  }

  /** Takes back the merger of the record that had this id, and returns that record's separation. */
  public LogEntry separate(String id, String reason) {
    String current = existing(id);
    Text.checkProse("reason", reason);
    String duplicate = transaction.idOfRecord(id);
    History own = transaction.historyOfRecord(duplicate);
    StaffAction.Merger merger =
        Identities.mergedInto(own)
            .orElseThrow(
                () ->
                    Refusal.conflict(
                        "The record %s has not been merged into another. Name the record that was.",
                        quote(id)));
    if (transaction.key(current) != merger.other()) {
      throw Refusal.conflict(
          "The record that it was merged into has since been merged into %s. Take that merger back first.",
          quote(current));
    }
    int key = transaction.key(duplicate);
    History other = transaction.history(current);
    LoggedAction logged =
        Identities.mergers(other).stream()
            .filter(each -> ((StaffAction.Merger) each.action()).other() == key)
            .findFirst()
            .orElseThrow();
    SeparationPlan plan = SeparationPlan.of(other, own, logged, reason);
    transaction.log(current, new StaffAction.Separation(key, duplicate, reason), stamp);
    LogEntry separation =
        transaction.log(
            duplicate, new StaffAction.Separation(merger.other(), current, reason), stamp);
    var unused = identify(current, plan.identifiers(), reason);
    append(current, plan.ofKept());
    append(duplicate, plan.ofDuplicate());
    return separation;
  }

  /** The caller's sites have been checked, and the copied events may name others. */
  private void append(String patient, List<Event> events) {
    if (!events.isEmpty()) {
      transaction.append(
          events.stream().map(event -> Submission.of(patient, event)).toList(), stamp, Sites.ALL);
    }
  }
}

package org.riskset.web.staff;

import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.ward.Query;
import org.riskset.db.Digest;
import org.riskset.json.LogEntry;
import org.riskset.json.Submission;
import org.riskset.log.append.Append;
import org.riskset.log.append.EventLog;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.staff.RecordActions;
import org.riskset.log.store.Head;
import org.riskset.ward.RecordChanges;
import org.riskset.web.shared.PageRequest;

/** Saves what a page's form asks for, once, however often the form is sent. */
@Singleton
public final class FormSaver {
  /**
   * One patient's events.
   *
   * @param basedOn the last position that the user had seen, or 0 for a new patient
   */
  public record Part(String patient, List<Event> events, long basedOn) {}

  /** What stopped a save: warnings to confirm, and refusals by the patient's id. */
  public record Result(List<String> doubts, Map<String, Refusal> refusals) {
    static final Result SAVED = new Result(List.of(), Map.of());

    public boolean isSaved() {
      return equals(SAVED);
    }
  }

  private final PageRequest request;
  private final EventLog log;
  private final RecordChanges changes;

  FormSaver(PageRequest request, EventLog log, RecordChanges changes) {
    this.request = request;
    this.log = log;
    this.changes = changes;
  }

  /**
   * Saves all the parts or none. The events are appended on trial, so that the user is asked about
   * exactly the queries that they would raise.
   *
   * @param otherDoubts the page's own warnings
   */
  public Result save(Head head, List<Part> parts, List<String> otherDoubts) {
    request.caller().require(Permission.RECORD);
    AtomicReference<Result> result = new AtomicReference<>(Result.SAVED);
    log.writeOnce(
        head.id(),
        retry(parts.stream().map(part -> List.of(part.patient(), part.events())).toList()),
        transaction -> {
          if (transaction.definition().clock() != head.definition().clock()) {
            throw Refusal.conflict("The cohort's clock has changed. Reload the page.");
          }
          List<LogEntry> entries = new ArrayList<>();
          Result tried = tryOut(transaction, parts, otherDoubts, entries);
          result.set(tried);
          if (tried.isSaved()) {
            return entries;
          }
          transaction.abandon();
          return List.of();
        });
    // The user confirms these exact warnings.
    request.form().set("confirmed", String.join(" ", requireNonNull(result.get()).doubts()));
    return requireNonNull(result.get());
  }

  private Result tryOut(
      LogTransaction transaction,
      List<Part> parts,
      List<String> otherDoubts,
      List<LogEntry> entries) {
    Caller caller = request.caller();
    Labels labels = new Labels(transaction.definition(), request.language());
    RecordActions actions = new RecordActions(transaction, caller.name(), caller.sites());
    Set<String> doubts = new LinkedHashSet<>(otherDoubts);
    Map<String, Refusal> refusals = new LinkedHashMap<>();
    List<Query> raised = new ArrayList<>();
    for (Part part : parts) {
      long before = transaction.position();
      try {
        entries.addAll(
            transaction.append(
                part.events().stream()
                    .map(event -> new Submission(part.patient(), event, part.basedOn()))
                    .toList(),
                transaction.stamp(caller.name(), null),
                caller.sites()));
      } catch (Refusal refusal) {
        refusals.put(part.patient(), refusal);
        continue;
      }
      Doubts.ofEvents(part.events(), labels).forEach(doubts::add);
      for (Query query : actions.queries(part.patient())) {
        if (query.position() > before) {
          raised.add(query);
          String doubt = Doubts.ofQuery(query, transaction.history(part.patient()), labels);
          doubts.add(parts.size() > 1 ? part.patient() + ": " + doubt : doubt);
        }
      }
    }
    if (!refusals.isEmpty()) {
      return new Result(List.of(), refusals);
    }
    if (!doubts.isEmpty() && !isConfirmed(doubts)) {
      return new Result(List.copyOf(doubts), Map.of());
    }
    String confirmation = labels.language().say(Message.of("Confirmed when it was entered."));
    raised.stream()
        .filter(query -> query.cause() == Query.Cause.UNUSUAL)
        .forEach(
            query ->
                entries.add(
                    actions.reply(query.id(), StaffAction.Note.Kind.CLOSURE, confirmation)));
    return Result.SAVED;
  }

  /** A browser may rewrite the line breaks of a quoted value, so spacing does not count. */
  private boolean isConfirmed(Set<String> doubts) {
    return request
        .form()
        .text("confirmed")
        .replaceAll("\\s", "")
        .equals(String.join("", doubts).replaceAll("\\s", ""));
  }

  /**
   * Does a staff action.
   *
   * @param what everything that tells this action from another
   * @throws Refusal if the action is refused
   */
  public List<LogEntry> act(
      Head head, List<?> what, Function<RecordActions, List<LogEntry>> action) {
    return changes.make(request.caller(), head.id(), retry(what), action);
  }

  /**
   * The key includes the content, so going back and sending something else is not a retry. Both
   * digests include the form's random key, so neither can confirm a guess at what was erased.
   */
  private Append.Retry retry(List<?> what) {
    Digest content = Digest.of(request.form().text("key"), what);
    return new Append.Retry(Digest.of(request.caller().id(), content), content);
  }
}

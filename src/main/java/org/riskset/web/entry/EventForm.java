package org.riskset.web.entry;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.protocol.VisitForm;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;
import org.riskset.web.staff.Labels;

/** Builds the form that records what happened to a patient, and reads its events. */
public final class EventForm {
  private static final String VISIT = "visit";
  private static final String ENTRY = "entry";
  private static final String EXIT = "exit";

  /** Starts the choice of an outcome, which its name follows. */
  private static final String OUTCOME = "outcome:";

  private final Form form;
  private final Labels labels;
  private final Protocol protocol;
  private final TimeInputs times;
  private final ValueInputs values;
  private final List<Choice> choices = new ArrayList<>();
  private final @Nullable Recorded corrected;

  private EventForm(
      Form form, Labels labels, @Nullable Timeline timeline, @Nullable Recorded corrected) {
    this.form = form;
    this.labels = labels;
    this.protocol = labels.definition().protocol();
    this.times = new TimeInputs(form, labels);
    this.values =
        new ValueInputs(
            form, labels, "value-", ValueInputs.everyField(labels.definition()), timeline);
    this.corrected = corrected;
    times.suggestToday("at");
  }

  public static EventForm ofEnrolment(Form form, Labels labels) {
    form.set("type", ENTRY);
    return new EventForm(form, labels, null, null);
  }

  /** The form on a patient's page. It corrects an event if one is given. */
  public static EventForm ofPatient(
      Form form, Labels labels, History history, @Nullable Recorded corrected) {
    Timeline timeline = history.timeline(labels.definition());
    EventForm event = new EventForm(form, labels, timeline, corrected);
    boolean ended =
        history.live().stream()
            .anyMatch(live -> labels.isTerminal(requireNonNull(live.event().fact())));
    boolean mayEnter = corrected == null && (timeline == null || (!timeline.isOpen() && !ended));
    if (corrected == null
        || (corrected.event().type() != Event.Type.ENTRY && !event.isTransfer())) {
      event.offer(mayEnter);
    }
    form.suggest("type", mayEnter ? ENTRY : VISIT);
    return event;
  }

  private void offer(boolean mayEnter) {
    Language language = labels.language();
    if (mayEnter) {
      choices.add(new Choice(ENTRY, language.say(Message.of("Joined the study again"))));
    }
    choices.add(new Choice(VISIT, language.say(Message.of("Visit"))));
    for (String outcome : labels.definition().outcomeNames()) {
      choices.add(new Choice(OUTCOME + outcome, labels.outcome(outcome)));
    }
    choices.add(new Choice(EXIT, language.say(Message.of("Left the study"))));
  }

  /** Fills the form with the event that it corrects. */
  public void fill() {
    Fact fact = requireNonNull(requireNonNull(corrected).event().fact());
    times.fill("at", fact.at());
    values.fill(fact.covariates());
    form.set("site", requireNonNullElse(fact.site(), ""));
    if (fact instanceof Fact.Entry entry) {
      form.set("type", ENTRY);
      times.fill("origin", entry.origin());
      times.fill("born", entry.born());
    } else if (fact instanceof Fact.Outcome outcome) {
      form.set("type", OUTCOME + outcome.outcome());
      times.fill("after", outcome.after());
    } else {
      form.set("type", fact instanceof Fact.Exit ? EXIT : VISIT);
    }
  }

  public boolean hasChoice() {
    return !choices.isEmpty();
  }

  /** Whether the form can record an entry. */
  public boolean hasEntry() {
    return form.text("type").equals(ENTRY)
        || choices.stream().anyMatch(choice -> choice.value().equals(ENTRY));
  }

  public boolean isTransfer() {
    return corrected != null
        && corrected.event().fact() instanceof Fact.Change change
        && change.site() != null;
  }

  public Field type() {
    return form.field("type", labels.language().say(Message.of("What happened?")))
        .as("radios", choices);
  }

  /** The choices that are outcomes, as {@code data-when} lists them. */
  public String outcomeChoices() {
    return String.join(
        " ", labels.definition().outcomeNames().stream().map(name -> OUTCOME + name).toList());
  }

  public TimeInputs times() {
    return times;
  }

  /** The planned visit that the form records. A correction keeps that of its event. */
  private Optional<Visit> visit() {
    return protocol.visit(corrected == null ? form.text("visit") : corrected.event().visit());
  }

  public String visitTitle() {
    return visit().map(Visit::title).orElse("");
  }

  private Optional<VisitForm> visitForm() {
    return visit().flatMap(visit -> protocol.form(visit.form()));
  }

  private List<String> mainFields() {
    return visitForm().map(VisitForm::fields).orElse(values.offered());
  }

  /** The controls of the visit's form, or of every field if it has none. */
  public List<Input> values() {
    return inputs(mainFields().stream());
  }

  public List<Input> otherValues() {
    List<String> main = mainFields();
    return inputs(values.offered().stream().filter(field -> !main.contains(field)));
  }

  public boolean usesOtherValues() {
    return otherValues().stream().anyMatch(Input::isInUse);
  }

  /** A correction hides nothing, since a hidden value would be dropped unseen. */
  private List<Input> inputs(Stream<String> fields) {
    List<String> required = visitForm().map(VisitForm::required).orElse(List.of());
    return corrected != null
        ? fields.map(values::always).toList()
        : fields
            .flatMap(field -> values.ifItApplies(field, required.contains(field)).stream())
            .toList();
  }

  /** Returns the events to save, or none after adding the faults to the form. */
  public List<Event> read() {
    long at = times.required("at");
    long latest =
        form.faults().stream().anyMatch(fault -> fault.field().equals("at")) ? Long.MAX_VALUE : at;
    List<Fact> facts = facts(at, latest, values.read());
    List<Event> events = new ArrayList<>();
    for (Fact fact : facts) {
      boolean replaces = corrected != null && events.size() == facts.size() - 1;
      String why = fact instanceof Fact.Exit && form.has("why") ? form.text("why") : null;
      Event event =
          replaces
              ? Event.correction(requireNonNull(corrected).position(), fact, reason())
              : new Event(fact, null, why);
      events.add(event.doing(doesVisit(fact) ? visit().map(Visit::name).orElse(null) : null));
    }
    return form.hasErrors() ? List.of() : events;
  }

  public String reason() {
    return form.require("reason", Message.of("Give the reason for the correction."));
  }

  /** News of a death, with none of the visit's values, must not mark an overdue visit as done. */
  private boolean doesVisit(Fact fact) {
    return switch (fact.type()) {
      case CONTACT, CHANGE -> true;
      case OUTCOME ->
          corrected != null
              || visitForm().stream()
                  .flatMap(own -> own.fields().stream())
                  .anyMatch(fact.covariates()::containsKey);
      default -> false;
    };
  }

  /** The last fact is the one that was chosen. A visit's values may come before it. */
  private List<Fact> facts(long at, long latest, Map<String, Value> typed) {
    String type = form.text("type");
    String site = form.has("site") ? form.text("site") : null;
    if (type.equals(ENTRY)) {
      return List.of(
          new Fact.Entry(
              at, times.optional("origin", latest), times.optional("born", latest), site, typed));
    }
    if (isTransfer()) {
      return List.of(
          new Fact.Change(at, typed, form.require("site", Message.of("Choose the site."))));
    }
    List<Fact> facts =
        new ArrayList<>(typed.isEmpty() ? List.of() : List.of(new Fact.Change(at, typed)));
    if (type.equals(EXIT)) {
      facts.add(new Fact.Exit(at));
    } else if (type.equals("outcome") || type.startsWith(OUTCOME)) {
      String name =
          type.startsWith(OUTCOME) ? type.substring(OUTCOME.length()) : form.text("outcome");
      Fact.Outcome outcome = new Fact.Outcome(at, name, times.optional("after", latest), typed);
      if (labels.definition().outcomeIndex(name) < 0) {
        form.fault("type", Message.of("Choose the outcome."));
      } else if (corrected != null || labels.isTerminal(outcome)) {
        // On the outcome itself, a cause of death can never be taken for a risk factor.
        return List.of(outcome);
      }
      facts.add(new Fact.Outcome(at, name, outcome.after()));
    }
    return facts.isEmpty() ? List.of(new Fact.Contact(at)) : facts;
  }
}

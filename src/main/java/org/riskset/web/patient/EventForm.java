package org.riskset.web.patient;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/** Builds the form that records one event, and reads the event from a submitted form. */
public final class EventForm {
  private static final int LONG_AGO_DAYS = 90;

  private final Form form;
  private final Definition definition;
  private final Language language;
  private final List<CovariateInput> inputs;
  private final List<Event.Type> types;

  EventForm(Form form, Definition definition, Language language, List<Event.Type> types) {
    this.form = form;
    this.definition = definition;
    this.language = language;
    this.inputs =
        definition.covariates().recorded().stream()
            .map(covariate -> new CovariateInput(covariate, language))
            .toList();
    this.types = types;
    form.suggest("key", UUID.randomUUID().toString());
    form.suggest("type", types.isEmpty() ? "" : Words.of(types.get(0)));
    if (definition.clock() == Clock.DATE) {
      form.suggest("at", definition.today(Instant.now()).toString());
    }
  }

  /** Fills the form with a recorded event, so that it can be corrected. */
  void fill(Event event) {
    Fact fact = requireNonNull(event.fact());
    BiConsumer<String, @Nullable Long> time =
        (name, at) -> form.set(name, at == null ? "" : definition.clock().text(at));
    form.set("type", Words.of(fact.type()));
    time.accept("at", fact.at());
    for (CovariateInput input : inputs) {
      Value value = fact.covariates().get(input.covariate().name());
      if (value != null) {
        input.fill(form, value);
      }
    }
    if (fact instanceof Fact.Entry entry) {
      time.accept("origin", entry.origin());
      time.accept("born", entry.born());
      form.set("site", requireNonNullElse(entry.site(), ""));
    } else if (fact instanceof Fact.Outcome outcome) {
      form.set("outcome", outcome.outcome());
      time.accept("after", outcome.after());
    }
  }

  public boolean hasChoice() {
    return types.size() > 1;
  }

  public boolean isOpen() {
    return !types.isEmpty();
  }

  public Field type() {
    return form.field("type", language.say(Message.of("What happened?")))
        .as(
            "radios",
            Choice.words(language, types.stream().map(type -> "event " + Words.of(type)).toList())
                .stream()
                .map(c -> new Choice(c.value().substring(6), c.label()))
                .toList());
  }

  public Field time(String name, String label) {
    return definition.clock() == Clock.DATE
        ? form.field(name, label).as("date")
        : form.field(name, label)
            .as("decimal")
            .hinted(
                language.word("since origin")
                    + " ("
                    + language.word(Words.of(definition.unit()))
                    + ")");
  }

  public boolean isDated() {
    return definition.clock() == Clock.DATE;
  }

  public Field outcome() {
    return form.field("outcome", language.word("outcome"))
        .as(
            "radios",
            definition.outcomes().stream()
                .map(o -> new Choice(o.name(), requireNonNullElse(o.label(), o.name())))
                .toList());
  }

  public List<Field> values() {
    return inputs.stream().map(input -> input.field(form)).toList();
  }

  /** Returns the event, or null after adding the faults to the form. */
  @Nullable Event read(@Nullable Long replaces) {
    Event.Type type =
        Words.find(Event.Type.class, form.text("type"))
            .filter(kind -> kind != Event.Type.RETRACTION)
            .orElse(Event.Type.CONTACT);
    long at = requireNonNullElse(time("at", true, Long.MAX_VALUE), 0L);
    long limit = form.hasErrors() ? Long.MAX_VALUE : at;
    Fact fact =
        switch (type) {
          case ENTRY ->
              new Fact.Entry(
                  at,
                  time("origin", false, limit),
                  time("born", false, limit),
                  form.has("site") ? form.text("site") : null,
                  covariates());
          case CHANGE -> new Fact.Change(at, covariates());
          case OUTCOME ->
              new Fact.Outcome(
                  at,
                  required("outcome", Message.of("Choose the outcome.")),
                  time("after", false, limit));
          case EXIT -> new Fact.Exit(at);
          default -> new Fact.Contact(at);
        };
    String reason =
        replaces != null
            ? required("reason", Message.of("Give the reason for the correction."))
            : type == Event.Type.EXIT && form.has("why") ? form.text("why") : null;
    return form.hasErrors() ? null : new Event(fact, replaces, reason);
  }

  String required(String name, Message missing) {
    if (!form.has(name)) {
      form.fault(name, missing);
    }
    return form.text(name);
  }

  private @Nullable Long time(String name, boolean required, long latest) {
    if ((required ? required(name, Message.of("Say when it happened.")) : form.text(name))
        .isEmpty()) {
      return null;
    }
    return form.attempt(
        name,
        () -> {
          long time =
              isDated()
                  ? Clock.DATE.parse(form.text(name))
                  : Ticks.of(TypedNumber.parse(form.text(name), language));
          if (isDated() && time > Ticks.of(definition.today(Instant.now()))) {
            throw Refusal.invalid("The date cannot be in the future.");
          }
          if (time > latest) {
            throw Refusal.invalid("This cannot be later than the event itself.");
          }
          return time;
        });
  }

  private Map<String, Value> covariates() {
    Map<String, Value> values = new LinkedHashMap<>();
    for (CovariateInput input : inputs) {
      if (form.has(input.name())) {
        form.attempt(input.name(), () -> values.put(input.covariate().name(), input.read(form)));
      }
    }
    return values;
  }

  /** Lists what is valid but unlikely, for the user to confirm. */
  List<String> doubts(Fact fact) {
    List<Message> doubts = new ArrayList<>();
    if (fact instanceof Fact.Outcome outcome
        && (definition.terminalOutcomes() >> definition.outcomeIndex(outcome.outcome()) & 1) != 0) {
      doubts.add(
          Message.of(
              "You are recording %s, which ends this patient's follow-up.",
              fact.describe(definition.clock())));
    }
    long days =
        isDated()
            ? ChronoUnit.DAYS.between(Ticks.toDate(fact.at()), definition.today(Instant.now()))
            : 0;
    if (days > LONG_AGO_DAYS) {
      doubts.add(Message.of("%s was %s days ago.", Ticks.toDate(fact.at()), days));
    }
    return doubts.stream().map(language::say).toList();
  }
}

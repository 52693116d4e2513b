package org.riskset.web.staff;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.stream.Collectors;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.field.Control;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.RecordedCovariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.ward.Query;
import org.riskset.language.Language;

/** Puts a cohort's fields, levels, outcomes and times in the words that the staff know. */
public record Labels(Definition definition, Language language) {
  public Guidance guidance(String field) {
    return definition.protocol().guidanceOf(field);
  }

  public String field(String name) {
    Covariate covariate = definition.covariates().find(name);
    if (covariate instanceof Covariate.Ticked ticked) {
      return field(ticked.of()) + ": " + guidance(ticked.of()).labelOf(ticked.level());
    }
    return covariate == null ? name : requireNonNullElse(covariate.label(), name);
  }

  public String fieldWithUnit(String name) {
    String unit = guidance(name).unit();
    return unit == null ? field(name) : field(name) + " (" + unit + ")";
  }

  public String value(String field, Value value) {
    Covariate covariate = definition.covariates().find(field);
    if (value instanceof Value.Choices choices && !choices.names().isEmpty()) {
      return String.join(", ", choices.names().stream().map(guidance(field)::labelOf).toList());
    }
    if (value instanceof Value.Level level) {
      return covariate instanceof RecordedCovariate recorded && recorded.control() == Control.DATE
          ? language.date(LocalDate.parse(level.name()))
          : guidance(field).labelOf(level.name());
    }
    return covariate instanceof Covariate.Formula && value instanceof Value.Amount amount
        ? language.number(amount.value())
        : language.value(value);
  }

  public String valueWithUnit(String field, Value value) {
    String unit = guidance(field).unit();
    return value(field, value) + (unit != null && value instanceof Value.Amount ? " " + unit : "");
  }

  public String outcome(String name) {
    String label = definition.outcomes().get(definition.outcomeIndex(name)).label();
    return label != null ? label : name.equals("death") ? language.say(Message.of("Died")) : name;
  }

  public boolean isTerminal(Fact fact) {
    return fact instanceof Fact.Outcome outcome
        && definition.outcomes().get(definition.requireOutcome(outcome.outcome())).terminal();
  }

  public String time(long at) {
    return definition.clock() == Clock.DATE
        ? language.date(Ticks.toDate(at))
        : language.exact(Ticks.toUnits(at));
  }

  public String timeWithUnit(long at) {
    return definition.clock() == Clock.DATE
        ? time(at)
        : time(at) + " " + language.word(Words.of(definition.unit()));
  }

  /** Says when a field applies, as in "Sex = Female". */
  public String conditions(String field) {
    return guidance(field).showIf().stream()
        .map(Condition::parse)
        .map(
            condition ->
                field(condition.variable())
                    + " "
                    + condition.sign()
                    + " "
                    + guidance(condition.variable()).labelOf(condition.operand().strip()))
        .collect(Collectors.joining("; "));
  }

  /** Says what a query asks. */
  public String question(Query query) {
    String field = requireNonNullElse(query.field(), "");
    return switch (query.cause()) {
      case ASKED ->
          (field.isEmpty() ? "" : field(field) + ": ")
              + ((StaffAction.Note) query.notes().get(0).action()).text();
      case UNUSUAL ->
          language.say(
              Message.of(
                  "%s is outside its usual range of %s to %s.",
                  fieldWithUnit(field),
                  guidance(field).usual().get(0),
                  guidance(field).usual().get(1)));
      case REQUIRED ->
          language.say(Message.of("%s is required at this visit, and has no value.", field(field)));
      case NOT_APPLICABLE ->
          language.say(
              Message.of(
                  "%s has a value, but applies only if %s.", field(field), conditions(field)));
    };
  }
}

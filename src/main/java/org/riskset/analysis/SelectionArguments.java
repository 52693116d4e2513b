package org.riskset.analysis;

import static org.riskset.analysis.CommonParameters.COMPETING;
import static org.riskset.analysis.CommonParameters.CUTOFF;
import static org.riskset.analysis.CommonParameters.ENTERED_FROM;
import static org.riskset.analysis.CommonParameters.ENTERED_TO;
import static org.riskset.analysis.CommonParameters.EVENT;
import static org.riskset.analysis.CommonParameters.FROM;
import static org.riskset.analysis.CommonParameters.INEXACT;
import static org.riskset.analysis.CommonParameters.LAG;
import static org.riskset.analysis.CommonParameters.LANDMARK;
import static org.riskset.analysis.CommonParameters.MISSING;
import static org.riskset.analysis.CommonParameters.RECURRENT;
import static org.riskset.analysis.CommonParameters.RESHAPING;
import static org.riskset.analysis.CommonParameters.SCALE;
import static org.riskset.analysis.CommonParameters.STATES;
import static org.riskset.analysis.CommonParameters.TODAY;
import static org.riskset.analysis.CommonParameters.TRANSITION;
import static org.riskset.analysis.CommonParameters.TRUNCATION;
import static org.riskset.analysis.CommonParameters.UNIT;
import static org.riskset.analysis.CommonParameters.WHERE;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.time.Unit;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.RowCursor;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.json.EventJson;
import org.riskset.live.Snapshot;
import org.riskset.result.Results;
import org.riskset.rows.select.Selection;
import org.riskset.rows.select.States;
import org.riskset.rows.select.Truncation;

/** Reads a selection from the {@link CommonParameters}, and writes its defaults back. */
public final class SelectionArguments {
  private SelectionArguments() {}

  static Selection selection(Arguments arguments, Snapshot snapshot) {
    Definition definition = snapshot.definition();
    checkReshaping(arguments);
    if (arguments.get(SCALE) == Selection.Scale.CALENDAR && definition.clock() != Clock.DATE) {
      throw Refusal.invalid("scale=calendar needs dates, and this cohort's times are numbers.");
    }
    Unit unit = arguments.find(UNIT).orElse(definition.unit());
    Selection selection =
        new Selection(
            Endpoint.of(
                definition,
                arguments.find(EVENT).orElse(null),
                arguments.find(COMPETING).orElse(null),
                arguments.get(RECURRENT)),
            conditions(arguments, definition),
            arguments.get(SCALE),
            unit,
            arguments
                .find(FROM)
                .or(() -> arguments.find(LANDMARK))
                .orElse(Double.NEGATIVE_INFINITY),
            arguments.find(CUTOFF).map(text -> cutoff(text, definition)).orElse(null),
            arguments.get(MISSING),
            arguments.get(INEXACT),
            arguments.has(LANDMARK),
            ticks(arguments.find(LAG).orElse(Map.of()), unit, snapshot),
            null,
            null);
    if (arguments.has(STATES) || arguments.has(TRANSITION)) {
      selection = selection.following(states(arguments, snapshot));
    }
    return arguments.has(TRUNCATION)
        ? new Truncation(arguments.get(TRUNCATION)).applyTo(selection, definition)
        : selection;
  }

  private static void checkReshaping(Arguments arguments) {
    if (arguments.has(LANDMARK) && arguments.has(FROM)) {
      throw Refusal.invalid("landmark already starts follow-up at its time. Leave out from.");
    }
    if (arguments.get(SCALE) == Selection.Scale.STATE) {
      if (!arguments.has(TRANSITION)) {
        throw Refusal.invalid(
            "scale=state counts time in the state that a transition leaves. Give transition, or use another scale.");
      }
      if (arguments.has(LANDMARK)) {
        throw Refusal.invalid(
            "landmark needs one clock for each patient, and scale=state starts one for each stay. Use from, or another scale.");
      }
    }
  }

  static States states(Arguments arguments, Snapshot snapshot) {
    if (arguments.has(EVENT) || arguments.has(COMPETING) || arguments.get(RECURRENT)) {
      throw Refusal.invalid(
          "States take the place of event, competing and recurrent. Leave those out.");
    }
    States states =
        States.of(
            snapshot.definition(), snapshot.sites(), arguments.find(STATES).orElse(List.of()));
    return arguments.find(TRANSITION).map(states::keeping).orElse(states);
  }

  private static Map<String, Long> ticks(Map<String, Double> lags, Unit unit, Snapshot snapshot) {
    Definition definition = snapshot.definition();
    Map<String, Long> ticks = new TreeMap<>();
    try {
      lags.forEach(
          (name, lag) ->
              ticks.put(
                  Variable.named(definition, snapshot.sites(), name).name(),
                  Ticks.of(lag * unit.days() / definition.clockUnit().days())));
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("%s", LAG.name()));
    }
    return ticks;
  }

  private static List<Condition> conditions(Arguments arguments, Definition definition) {
    List<Condition> conditions = new ArrayList<>(arguments.all(WHERE));
    arguments.find(ENTERED_FROM).ifPresent(day -> conditions.add(entered(">=", day, definition)));
    arguments.find(ENTERED_TO).ifPresent(day -> conditions.add(entered("<=", day, definition)));
    return List.copyOf(conditions);
  }

  private static Condition entered(String operator, String day, Definition definition) {
    if (definition.clock() != Clock.DATE) {
      throw Refusal.invalid(
          "enteredFrom and enteredTo need dates, and this cohort's times are numbers.");
    }
    return new Condition(
        Variable.ENTRY_DAY, operator, Long.toString(LocalDate.parse(day).toEpochDay()));
  }

  private static long cutoff(String text, Definition definition) {
    long cutoff;
    try {
      boolean today = text.equals(TODAY) && definition.clock() == Clock.DATE;
      cutoff = today ? Ticks.of(definition.today(Instant.now())) : definition.clock().parse(text);
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("%s", CUTOFF.name()));
    }
    if (definition.followUp() == Definition.FollowUp.PASSIVE) {
      // Otherwise everyone would be taken to survive days that have not come.
      new EventRules(definition, Instant.now()).checkPast(CUTOFF.name(), cutoff);
    }
    return definition.clock() == Clock.DATE
        ? Math.min(cutoff, Ticks.LARGEST * Ticks.PER_UNIT)
        : cutoff;
  }

  /** Fills in the defaults that depend on the cohort: the outcomes, the unit and the cutoff. */
  public static void resolve(ObjectNode parameters, Selection selection, Snapshot snapshot) {
    Definition definition = snapshot.definition();
    parameters.set(
        EVENT.name(), Results.tree(Endpoint.names(definition, selection.endpoint().events())));
    parameters.set(COMPETING.name(), Results.tree(selection.competingNames(definition)));
    States states = selection.states();
    if (states != null) {
      resolve(parameters, states, definition);
    }
    for (Parameter<?> parameter : RESHAPING) {
      if (parameters.path(parameter.name()).isNull()) {
        parameters.remove(parameter.name());
      }
    }

    parameters.put(UNIT.name(), Words.of(selection.unit()));
    long cutoff = selection.cutoffIn(snapshot);
    if (cutoff != RowCursor.NO_CUTOFF && cutoff != Timeline.NO_TIME) {
      parameters.set(CUTOFF.name(), EventJson.time(definition.clock(), cutoff));
    }
  }

  private static void resolve(ObjectNode parameters, States states, Definition definition) {
    String category = states.category();
    parameters.set(
        STATES.name(),
        Results.tree(
            category == null ? Endpoint.names(definition, states.outcomes()) : List.of(category)));
    States.Transition move = states.transition();
    ArrayNode event = parameters.putArray(EVENT.name());
    if (move != null) {
      String to = states.names().get(move.to());
      event.add(to);
      parameters.putArray(TRANSITION.name()).add(states.names().get(move.from())).add(to);
    }
  }
}

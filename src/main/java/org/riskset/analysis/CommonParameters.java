package org.riskset.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.riskset.analysis.Parameter.Form;
import org.riskset.analysis.Parameter.Range;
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

/** The parameters that every analysis has, and the selection that they make. */
public final class CommonParameters {
  public static final Parameter<List<String>> EVENT =
      Parameter.names(
          "event",
          Form.OUTCOMES,
          Message.of("The outcomes that count as the event. By default, the first declared."));
  public static final Parameter<List<String>> COMPETING =
      Parameter.names(
          "competing",
          Form.OUTCOMES,
          Message.of("The outcomes that compete with it. By default, every other terminal one."));
  public static final Parameter<Boolean> RECURRENT =
      Parameter.flag(
          "recurrent", Message.of("Keep the patient at risk after a non-terminal event."));
  public static final Parameter<List<String>> BY =
      Parameter.names("by", Form.CATEGORIES, Message.of("The categories that make the groups."))
          .orElse("");
  public static final Parameter<List<String>> STRATA =
      Parameter.names(
              "strata",
              Form.CATEGORIES,
              Message.of("The categories within which patients are compared."))
          .orElse("");
  public static final Parameter<Condition> WHERE =
      Parameter.of(
          "where",
          Form.REPEATED,
          Condition::parse,
          Message.of("Keep the rows that satisfy a condition, such as sex=F or age>=50."));
  public static final Parameter<String> ENTERED_FROM =
      Parameter.date(
          "enteredFrom", Message.of("Keep the patients who first entered on or after this date."));
  public static final Parameter<String> ENTERED_TO =
      Parameter.date(
          "enteredTo", Message.of("Keep the patients who first entered on or before this date."));
  public static final Parameter<Selection.Scale> SCALE =
      Parameter.choice("scale", Selection.Scale.ORIGIN, Message.of("What time is counted from."));
  public static final Parameter<Unit> UNIT =
      Parameter.choice(
          "unit",
          Unit.class,
          Message.of("The unit of all times except the cutoff. By default, the cohort's unit."));
  public static final Parameter<Double> FROM =
      Parameter.number(
          "from", Range.ANY, Message.of("Condition on being at risk after this time."));

  /** The value of {@code cutoff} that means the current date. */
  public static final String TODAY = "today";

  public static final Parameter<String> CUTOFF =
      Parameter.text(
          "cutoff",
          Message.of(
              "Count what had happened by this date or by today, or by a time on the number clock."));
  public static final Parameter<String> AS_OF =
      Parameter.text(
          "asOf", Message.of("Use what had been recorded by this log position or instant."));
  public static final Parameter<Selection.Missing> MISSING =
      Parameter.choice(
          "missing",
          Selection.Missing.EXCLUDE,
          Message.of("Exclude rows that lack a variable in use, or impute its median or mode."));
  public static final Parameter<Selection.Inexact> INEXACT =
      Parameter.choice(
          "inexact",
          Selection.Inexact.END,
          Message.of("Where to place an outcome that is known only to lie in an interval."));
  public static final Parameter<Double> LEVEL =
      Parameter.number("level", Range.PROBABILITY, Message.of("The confidence level."))
          .orElse("0.95");
  public static final Parameter<Boolean> FRESH =
      Parameter.flag("fresh", Message.of("Replay the log, and use no maintained state."));

  public static final List<Parameter<?>> ALL =
      List.of(
          EVENT,
          COMPETING,
          RECURRENT,
          BY,
          STRATA,
          WHERE,
          ENTERED_FROM,
          ENTERED_TO,
          SCALE,
          UNIT,
          FROM,
          CUTOFF,
          AS_OF,
          MISSING,
          INEXACT,
          LEVEL,
          FRESH);

  private CommonParameters() {}

  static Selection selection(Arguments arguments, Definition definition) {
    if (arguments.get(SCALE) == Selection.Scale.CALENDAR && definition.clock() != Clock.DATE) {
      throw Refusal.invalid("scale=calendar needs dates, and this cohort's times are numbers.");
    }
    return new Selection(
        Endpoint.of(
            definition,
            arguments.find(EVENT).orElse(null),
            arguments.find(COMPETING).orElse(null),
            arguments.get(RECURRENT)),
        conditions(arguments, definition),
        arguments.get(SCALE),
        arguments.find(UNIT).orElse(definition.unit()),
        arguments.find(FROM).orElse(Double.NEGATIVE_INFINITY),
        arguments.find(CUTOFF).map(text -> cutoff(text, definition)).orElse(null),
        arguments.get(MISSING),
        arguments.get(INEXACT));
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
    Endpoint endpoint = selection.endpoint();
    parameters.set(EVENT.name(), Results.tree(Endpoint.names(definition, endpoint.events())));
    parameters.set(
        COMPETING.name(), Results.tree(Endpoint.names(definition, endpoint.competing())));
    parameters.put(UNIT.name(), Words.of(selection.unit()));
    long cutoff = selection.cutoffIn(snapshot);
    if (cutoff != RowCursor.NO_CUTOFF && cutoff != Timeline.NO_TIME) {
      parameters.set(CUTOFF.name(), EventJson.time(definition.clock(), cutoff));
    }
  }
}

package org.riskset.analysis;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.analysis.Parameter.Form;
import org.riskset.analysis.Parameter.Range;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.time.Unit;
import org.riskset.cohort.timeline.Condition;
import org.riskset.rows.select.Selection;
import org.riskset.rows.select.Truncation;

/** The parameters that every analysis has. */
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

  public static final Parameter<Double> LANDMARK =
      Parameter.number(
          "landmark",
          Range.ANY,
          Message.of(
              "Keep the patients who are at risk at this time, with the values that they had then."));
  public static final Parameter<Map<String, Double>> LAG =
      Parameter.of(
          "lag",
          Form.TEXT,
          CommonParameters::lags,
          Message.of(
              "Let each change of a variable take effect so much later, such as drug=30,dose=7."));
  public static final Parameter<List<String>> STATES =
      Parameter.names(
          "states",
          Form.CATEGORIES,
          Message.of(
              "In place of the event: non-terminal outcomes, or one category, between which patients move. Terminal outcomes are always the final states."));
  public static final Parameter<String> TRANSITION =
      Parameter.text(
          "transition",
          Message.of(
              "The move that counts as the event, as two states with a comma between them. Only time in the first counts, and other moves from it compete."));

  /** They are in an answer's parameters only if they are in force. */
  public static final List<Parameter<?>> RESHAPING = List.of(LANDMARK, LAG, STATES, TRANSITION);

  /** It selects rows, but only some analyses take it. */
  public static final Parameter<String> TRUNCATION =
      Parameter.quantity(
              "truncation",
              List.of(Truncation.CUTOFF),
              Message.of(
                  "For patients who are known only because their event came by a limit: the number that holds that limit, or the cutoff."))
          .seldomUsed();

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
          LANDMARK,
          LAG,
          STATES,
          TRANSITION,
          CUTOFF,
          AS_OF,
          MISSING,
          INEXACT,
          LEVEL,
          FRESH);

  private CommonParameters() {}

  private static Map<String, Double> lags(String text) {
    Map<String, Double> lags = new LinkedHashMap<>();
    for (String item : Parameter.split(text)) {
      String[] parts = item.split("=", 2);
      if (parts.length < 2) {
        throw Refusal.malformed(
            "%s is not a variable and a time. Write it as drug=30,dose=7.5.", Message.quote(item));
      }
      if (lags.put(parts[0].strip(), Range.NOT_NEGATIVE.read(parts[1])) != null) {
        throw Refusal.malformed("%s is given two lags.", Message.quote(parts[0].strip()));
      }
    }
    return lags;
  }
}

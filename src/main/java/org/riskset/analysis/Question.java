package org.riskset.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.rows.Census;
import org.riskset.analysis.rows.Selection;
import org.riskset.live.Budget;
import org.riskset.live.Snapshot;
import org.riskset.log.EventJson;
import org.riskset.log.Json;

/** An analysis with its arguments. */
public record Question(Analysis analysis, Arguments arguments) {
  public static Question of(String name, Map<String, List<String>> given) {
    Analysis analysis = Catalogue.named(name);
    return new Question(analysis, new Arguments(analysis.parameters(), given));
  }

  /** From its form in an address, such as {@code kaplan-meier?by=sex}. */
  public static Question parse(String text) {
    String[] parts = text.split("\\?", 2);
    return of(parts[0], Arguments.parse(parts.length > 1 ? parts[1] : ""));
  }

  /** Equal for questions that ask the same in the same words, whatever their order. */
  public List<Object> key() {
    return List.of(analysis.name(), arguments.without());
  }

  /** The answer from this snapshot alone. */
  public Answer answer(Snapshot snapshot) {
    return answer(snapshot, null, new HashMap<>());
  }

  /** The answer from the state that a budget keeps, starting from earlier estimates. */
  Answer answer(
      Snapshot snapshot, @Nullable Budget budget, Map<String, Map<String, Double>> estimates) {
    Study.Notes notes = new Study.Notes(estimates);
    Study study = new Study(snapshot, arguments, budget, notes);
    JsonNode result = Results.tree(analysis.estimator().apply(study));
    Census.Totals totals = study.totals();
    warnOfSelection(study);
    ObjectNode fields =
        Json.object().put("patients", totals.patients()).put("events", totals.events());
    fields.set("excluded", Results.tree(totals.excluded()));
    fields.setAll((ObjectNode) result);
    ObjectNode parameters = arguments.resolved();
    Common.resolve(parameters, study.selection(), snapshot);
    if (!notes.imputed.isEmpty()) {
      ObjectNode imputed = parameters.putObject("imputed");
      notes.imputed.forEach(
          (name, value) -> imputed.set(name, EventJson.value(study.variable(name).decode(value))));
    }
    Answer.Computed computed = notes.counted ? Answer.Computed.FULL : Answer.Computed.INCREMENTAL;
    return new Answer(
        snapshot.head(),
        analysis,
        parameters,
        fields,
        List.copyOf(notes.warnings),
        notes.bases,
        isPlain(study.selection(), totals),
        computed);
  }

  private static boolean isPlain(Selection selection, Census.Totals totals) {
    return totals.late() + totals.interrupted() == 0
        && totals.varying().isEmpty()
        && !selection.endpoint().recurrent()
        && selection.from() <= 0
        && selection.scale() != Selection.Scale.CALENDAR;
  }

  private void warnOfSelection(Study study) {
    Selection selection = study.selection();
    boolean intervals =
        analysis.traits().contains(Analysis.Trait.USES_INTERVALS)
            && selection.inexact() == Selection.Inexact.END;
    if (study.totals().inexact() > 0 && !intervals) {
      study.warnOfInexactTimes();
    }
    if (study.totals().excluded().inexact() > 0) {
      study.warn(
          Warning.Code.INTERPRETATION,
          "inexact=exclude removes only patients who had an outcome, so risk is understated.");
    }
    if (selection.missing() == Selection.Missing.IMPUTE) {
      study.warn(
          Warning.Code.INTERPRETATION,
          "Imputed values are treated as if they had been measured, so errors are understated.");
    }
  }
}

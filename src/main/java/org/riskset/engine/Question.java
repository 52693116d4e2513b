package org.riskset.engine;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Arguments;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.SelectionArguments;
import org.riskset.json.EventJson;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.result.Results;
import org.riskset.result.Totals;
import org.riskset.result.shape.Count;
import org.riskset.rows.select.Selection;
import org.riskset.rows.select.SelectionCounts;

/** An analysis with its arguments. */
public record Question(Analysis analysis, Arguments arguments) {
  /** The field of the parameters that lists the imputed values. */
  static final String IMPUTED = "imputed";

  public static Question of(String name, Map<String, List<String>> given) {
    Analysis analysis = Catalogue.named(name);
    Catalogue.refuseMisplaced(analysis, given.keySet());
    return new Question(analysis, new Arguments(analysis.parameters(), given));
  }

  /** Parses a question as a URL has it, such as {@code kaplan-meier?by=sex}. */
  public static Question parse(String text) {
    String[] parts = text.split("\\?", 2);
    return of(parts[0], Arguments.parse(parts.length > 1 ? parts[1] : ""));
  }

  /**
   * Replaces {@code cutoff=today} with a date, so that the same question always has the same
   * answer.
   */
  public Question on(LocalDate today) {
    return arguments
            .find(CommonParameters.CUTOFF)
            .filter(CommonParameters.TODAY::equals)
            .isPresent()
        ? until(today)
        : this;
  }

  /** Sets the cutoff, replacing any other. */
  public Question until(LocalDate cutoff) {
    Map<String, List<String>> given = arguments.without();
    given.put(CommonParameters.CUTOFF.name(), List.of(cutoff.toString()));
    return of(analysis.name(), given);
  }

  /** Whether it may take long, as it does if a model must be fitted to weight the patients. */
  public boolean isHeavy() {
    return analysis.has(Analysis.Trait.HEAVY)
        || arguments.without().containsKey(Presentation.ADJUST);
  }

  /** Returns a key that is equal for questions with the same parameters, in any order. */
  public List<Object> key() {
    return List.of(analysis.name(), arguments.without());
  }

  /** Computes the answer from this snapshot alone. */
  public Answer answer(Snapshot snapshot) {
    return answer(snapshot, null, new HashMap<>());
  }

  /** Computes the answer from the cache's tallies, starting any fit from earlier estimates. */
  Answer answer(
      Snapshot snapshot, @Nullable MemoryCache cache, Map<String, Map<String, Double>> estimates) {
    AnalysisContext.Notes notes = new AnalysisContext.Notes(estimates);
    AnalysisContext context = new AnalysisContext(snapshot, arguments, cache, notes);
    SelectionRules.apply(analysis, context);
    AnalysisResult result = analysis.estimator().apply(context);
    SelectionCounts.Totals totals = context.totals();
    SelectionWarnings.raise(analysis, context);
    ObjectNode fields =
        (ObjectNode) Results.tree(new Answer.Fields<>(counts(totals, context.selection()), result));
    ObjectNode parameters = arguments.resolved();
    SelectionArguments.resolve(parameters, context.selection(), snapshot);
    if (analysis.has(Analysis.Trait.RECURRENT)) {
      parameters.put(CommonParameters.RECURRENT.name(), true);
    }
    if (!notes.imputed.isEmpty()) {
      ObjectNode imputed = parameters.putObject(IMPUTED);
      notes.imputed.forEach(
          (name, value) ->
              imputed.set(name, EventJson.value(context.variable(name).decode(value))));
    }
    Answer.Computed computed = notes.counted ? Answer.Computed.FULL : Answer.Computed.INCREMENTAL;
    return new Answer(
        snapshot.head(),
        analysis,
        parameters,
        fields,
        List.copyOf(notes.warnings),
        notes.bases,
        isPlain(context.selection(), totals),
        computed);
  }

  private static Totals counts(SelectionCounts.Totals totals, Selection selection) {
    SelectionCounts.Excluded out = totals.excluded();
    return new Totals(
        Count.of(totals.patients()),
        Count.of(totals.events()),
        new Totals.Excluded(
            Count.of(out.noFollowUp()),
            Count.of(out.where()),
            Count.of(out.missing()),
            Count.of(out.inexact()),
            selection.truncation() == null ? null : Count.of(out.noEvent()),
            Count.of(out.events())),
        null);
  }

  private static boolean isPlain(Selection selection, SelectionCounts.Totals totals) {
    return totals.late() + totals.interrupted() == 0
        && totals.varying().isEmpty()
        && !selection.endpoint().recurrent()
        && selection.from() <= 0
        && selection.scale() != Selection.Scale.CALENDAR;
  }
}

package org.riskset.method.model.result;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.TermRow;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;
import org.riskset.stats.ChiSquareTest;

/**
 * A step of a stepwise selection.
 *
 * @param action {@code drop} or {@code add}
 * @param part the parameter that lists the term
 * @param aic of the model after the step
 * @param bic likewise, if it was the criterion
 */
public record SelectionStep(
    @Shown(as = Shown.Style.WORD) String action,
    @KeptWhenWithheld @Shown(as = Shown.Style.WORD) String part,
    @KeptWhenWithheld @Shown(as = Shown.Style.TERM) String term,
    double aic,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Double bic,
    @JsonUnwrapped ChiSquareTest test)
    implements TermRow {
  /** Says what a selection dropped, and that the model's own tests do not allow for it. */
  public static Stream<Message> sentences(Presentation in, List<SelectionStep> steps) {
    Set<List<String>> dropped = new LinkedHashSet<>();
    for (SelectionStep step : steps) {
      if (!dropped.remove(List.of(step.part(), step.term()))) {
        dropped.add(List.of(step.part(), step.term()));
      }
    }
    List<Message> named =
        dropped.stream()
            .limit(Ratios.MOST_READ)
            .map(
                term ->
                    term.get(0).equals("terms")
                        ? Message.of("%s", in.labels().term(term.get(1)))
                        : Message.of(
                            "%s (%s)",
                            in.labels().term(term.get(1)), in.language().word(term.get(0))))
            .toList();
    return Stream.of(
        named.isEmpty()
            ? Message.of("The selection kept every term.")
            : Message.of("The selection dropped %s.", Message.list(named, dropped.size())),
        Message.of(
            "Limits and p-values do not allow for the selection, and overstate the evidence."));
  }
}

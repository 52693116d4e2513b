package org.riskset.web.analysis;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.riskset.analysis.label.Reshaping;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Refusal;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Variable;
import org.riskset.rows.select.States;
import org.riskset.web.shared.Field.Choice;

/** The moves between the states that a form has ticked, as the choices of {@code transition}. */
record TransitionMenu(VariableChoices variables, List<String> ticked) {
  /** A transition that is no move between them stays on offer, so that its refusal makes sense. */
  List<Choice> choices(String chosen) {
    List<Choice> choices = new ArrayList<>();
    try {
      addMoves(choices);
    } catch (Refusal noStates) {
      // The question's own refusal says what is wrong with them.
    }
    if (!chosen.isEmpty() && choices.stream().noneMatch(move -> move.value().equals(chosen))) {
      choices.add(Choice.of(chosen));
    }
    return Choice.optional("", choices);
  }

  private void addMoves(List<Choice> choices) {
    ResultLabels labels = variables.labels();
    List<Choice> sites = ticked.contains(Variable.SITE) ? variables.sites().get() : List.of();
    States states =
        States.of(
            labels.definition(), new Levels(sites.stream().map(Choice::value).toList()), ticked);
    Reshaping words =
        new Reshaping(labels, labels.definition().unit(), null, Map.of(), ticked, List.of());
    List<String> names = states.names();
    for (int from = 0; from < names.size(); from++) {
      for (int to = 0; to < names.size(); to++) {
        if (states.canMove(from, to)) {
          choices.add(
              new Choice(
                  names.get(from) + "," + names.get(to),
                  words.move(names.get(from), names.get(to))));
        }
      }
    }
  }
}

package org.riskset.analysis.label;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.time.Unit;
import org.riskset.rows.select.States;

/**
 * Puts into words the parameters that reshape follow-up: a landmark, lags and states.
 *
 * @param states what the parameter names, or null if the answer is about an event
 * @param transition the state that is left and the one that is entered, or nothing
 */
public record Reshaping(
    ResultLabels labels,
    Unit unit,
    @Nullable Double landmark,
    Map<String, Double> lags,
    @Nullable List<String> states,
    List<String> transition) {

  /** The label of an outcome, or of a state. */
  public String state(String name) {
    return state(name, true);
  }

  private String state(String name, boolean withCategory) {
    Definition definition = labels.definition();
    int outcome = definition.outcomeIndex(name);
    if (states == null || (outcome >= 0 && definition.outcomes().get(outcome).terminal())) {
      return labels.outcome(name);
    }
    if (states.size() == 1 && definition.outcomeIndex(states.get(0)) < 0) {
      return withCategory
          ? labels.group(Map.of(states.get(0), name))
          : labels.level(states.get(0), name);
    }
    if (!name.equals(States.ENTRY)) {
      return labels.outcome(name);
    }
    boolean everyOutcome =
        states.containsAll(Endpoint.names(definition, ~definition.terminalOutcomes()));
    return say(everyOutcome ? Message.of("No outcome yet") : Message.of("Initial state"));
  }

  /** A move, for a place that has already named any category of the states. */
  public String move(String from, String to) {
    return state(from, false) + " → " + state(to, false);
  }

  /** What stands in place of the event, if states do. */
  public Optional<String> event() {
    if (states == null) {
      return Optional.empty();
    }
    return Optional.of(
        transition.isEmpty()
            ? say(Message.of("Moves between states"))
            : state(transition.get(0)) + " → " + state(transition.get(1), false));
  }

  /** A sentence for each of them that is in force. */
  public List<Message> sentences() {
    List<Message> sentences = new ArrayList<>();
    if (landmark != null) {
      sentences.add(
          Message.of(
              "Landmark at %s: only patients at risk then count, with the values that they had then.",
              labels.duration(landmark, unit)));
    }
    lags.forEach(
        (name, lag) ->
            sentences.add(
                Message.of(
                    "Each change of %s takes effect %s later.",
                    labels.variable(name), labels.duration(lag, unit))));
    if (!transition.isEmpty()) {
      sentences.add(Message.of("Only time in the state “%s” counts.", state(transition.get(0))));
    }
    return sentences;
  }

  /** The same as one text, which is empty if none is in force. */
  public String text() {
    return sentences().stream().map(this::say).collect(Collectors.joining(" "));
  }

  /** Says why some patients have no time at risk. */
  public Message withoutTime(Message who) {
    if (!transition.isEmpty()) {
      String from = state(transition.get(0));
      return landmark == null
          ? Message.of("%s with no time in the state “%s”", who, from)
          : Message.of(
              "%s not at risk at the landmark, or with no later time in the state “%s”", who, from);
    }
    return landmark == null
        ? Message.of("%s with no time at risk", who)
        : Message.of("%s not at risk at the landmark", who);
  }

  /** Whether it can leave a patient who was followed with no time at risk. */
  public boolean leavesOut() {
    return landmark != null || !transition.isEmpty();
  }

  private String say(Message message) {
    return labels.language().say(message);
  }
}

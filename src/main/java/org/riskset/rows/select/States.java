package org.riskset.rows.select;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Variable;

/**
 * The states between which patients move, numbered in order: the living, and then the terminal
 * outcomes.
 *
 * @param category the category whose levels are the living states, or null
 * @param outcomes otherwise the bits of the non-terminal outcomes, whose states follow {@link
 *     #ENTRY}
 * @param terminal the bits of the terminal outcomes
 * @param transition the one move that is the event, or null if every move counts
 */
public record States(
    List<String> names,
    @Nullable String category,
    int outcomes,
    int terminal,
    @Nullable Transition transition) {
  /** The state of a patient who has had none of the outcomes. */
  public static final String ENTRY = "entry";

  /** Stands for a state that is not known, and for the end of a row with no move. */
  public static final int NONE = -1;

  public static final int MOST = 24;

  /** A move from one state to another. */
  public record Transition(int from, int to) {}

  /** Takes the names of non-terminal outcomes, or of one category. */
  public static States of(Definition definition, Levels sites, List<String> named) {
    List<String> names = new ArrayList<>();
    String category = null;
    int outcomes = 0;
    for (String name : named) {
      int outcome = definition.outcomeIndex(name);
      if (outcome >= 0 && definition.outcomes().get(outcome).terminal()) {
        throw Refusal.invalid(
            "states: %s is terminal, and so is always a final state. Leave it out.", name);
      }
      Levels levels = Variable.named(definition, sites, name).levels();
      if (outcome >= 0) {
        outcomes |= 1 << outcome;
      } else if (levels == null) {
        throw Refusal.invalid(
            "%s takes categories, and %s is a number. Add a band of it to the cohort's definition.",
            "states", name);
      } else if (named.size() > 1) {
        throw Refusal.invalid("states takes non-terminal outcomes, or one category alone.");
      } else if (levels.size() == 0) {
        throw Refusal.invalid(
            "states: no patient has a site yet, so there are no states. Use another category.");
      } else {
        category = name;
        names.addAll(levels.names());
      }
    }
    if (category == null) {
      names.add(ENTRY);
      names.addAll(Endpoint.names(definition, outcomes));
    }
    names.addAll(Endpoint.names(definition, definition.terminalOutcomes()));
    check(names);
    return new States(List.copyOf(names), category, outcomes, definition.terminalOutcomes(), null);
  }

  private static void check(List<String> names) {
    if (names.size() > MOST) {
      throw Refusal.invalid(
          "That makes %s states, and the most is %s. Use a category with fewer levels.",
          names.size(), MOST);
    }
    for (String name : names) {
      if (names.indexOf(name) != names.lastIndexOf(name)) {
        throw Refusal.invalid(
            "Two states would be named %s. Use a category whose levels are not the names of terminal outcomes.",
            Message.quote(name));
      }
    }
  }

  /** Keeps one move, written as a,b. A level may itself hold a comma. */
  public States keeping(String move) {
    for (int comma = move.indexOf(','); comma >= 0; comma = move.indexOf(',', comma + 1)) {
      int from = names.indexOf(move.substring(0, comma).strip());
      int to = names.indexOf(move.substring(comma + 1).strip());
      if (from >= 0 && to >= 0) {
        if (!canMove(from, to)) {
          throw Refusal.invalid(
              "transition: nobody can move from %s to %s.",
              Message.quote(names.get(from)), Message.quote(names.get(to)));
        }
        return new States(names, category, outcomes, terminal, new Transition(from, to));
      }
    }
    throw Refusal.invalid(
        "transition takes two states with a comma between them. With this choice of states, they are: %s.",
        String.join(", ", names));
  }

  /** How many of the first states are not final. */
  public int living() {
    return names.size() - Integer.bitCount(terminal);
  }

  public boolean canMove(int from, int to) {
    return from < living() && to != from && (to > 0 || category != null);
  }

  /** The state to which one of its outcomes leads. */
  int after(int outcome) {
    int earlier = (1 << outcome) - 1;
    return (terminal >> outcome & 1) != 0
        ? living() + Integer.bitCount(terminal & earlier)
        : 1 + Integer.bitCount(outcomes & earlier);
  }

  /** The states to which a move competes with the transition, as bits. */
  public int competing() {
    int bits = 0;
    for (int to = 0; transition != null && to < names.size(); to++) {
      bits |= to != transition.to() && canMove(transition.from(), to) ? 1 << to : 0;
    }
    return bits;
  }

  /** The names of a set of states. */
  public List<String> names(int bits) {
    return IntStream.range(0, names.size())
        .filter(state -> (bits >> state & 1) != 0)
        .mapToObj(names::get)
        .toList();
  }

  /** The endpoint under which rows go on through every state. */
  Endpoint throughout() {
    return new Endpoint(outcomes | terminal, 0, true, terminal);
  }

  /** The outcomes that are moves, for a selection. It is the states that decide a row's status. */
  public Endpoint endpoint() {
    return new Endpoint(outcomes | terminal, 0, false, terminal);
  }

  int status(int from, int to) {
    if (to == NONE || (transition != null && from != transition.from())) {
      return Endpoint.CENSORED;
    }
    return transition == null || to == transition.to() ? Endpoint.EVENT : Endpoint.COMPETING;
  }

  /** Whether time in a state is selected. */
  boolean keeps(int state) {
    return transition == null || state == transition.from();
  }
}

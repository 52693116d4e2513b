package org.riskset.cohort.timeline;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;

/**
 * Builds a timeline in one pass over a patient's live facts in time order, and notes the first
 * contradiction.
 *
 * <p>Facts with the same time are processed together, so the order in which they were recorded
 * matters only between two values of one covariate. An outcome belongs to the segment that ends at
 * its time. Values apply from just after their time.
 */
final class Projection {
  private final Definition definition;
  private final List<Fact> facts;
  private final TimelineBuilder segments;
  private final double[] values;
  private final IdentityHashMap<Fact.Outcome, Long> inexact = new IdentityHashMap<>();

  private long origin = Timeline.NO_TIME;
  private long born = Timeline.NO_TIME;
  private @Nullable String site;
  private boolean observed;
  private Fact.@Nullable Entry lastEntry;
  private Fact.@Nullable Exit lastExit;
  private Fact.@Nullable Outcome terminal;
  private @Nullable Fact changeOutsideFollowUp;
  private @Nullable Contradiction contradiction;

  /** Takes the facts in the order in which they were recorded. */
  Projection(Definition definition, List<Fact> recorded) {
    this.definition = definition;
    this.facts = new ArrayList<>(recorded);
    this.values = new double[definition.covariates().recorded().size()];
    this.segments = new TimelineBuilder(values.length);
    facts.sort(Comparator.comparingLong(Fact::at));
    Arrays.fill(values, Double.NaN);
    walk();
  }

  @Nullable Contradiction contradiction() {
    return contradiction;
  }

  @Nullable Timeline timeline() {
    if (lastEntry == null) {
      return null;
    }
    Timeline atMidpoints =
        inexact.isEmpty() ? null : new Projection(definition, factsAtMidpoints()).timeline();
    return segments.build(origin, born, facts.get(facts.size() - 1).at(), atMidpoints);
  }

  private void walk() {
    int to = 0;
    for (int from = 0; from < facts.size(); from = to) {
      long time = facts.get(from).at();
      while (to < facts.size() && facts.get(to).at() == time) {
        to++;
      }
      if (terminal != null) {
        contradict(
            facts.get(from),
            Message.of(
                "%s is after %s, which ends follow-up.",
                describe(facts.get(from)), describe(terminal)));
        return;
      }
      step(
          facts.subList(from, to),
          time,
          to < facts.size() ? facts.get(to).at() - time : Long.MAX_VALUE);
    }
    if (changeOutsideFollowUp != null) {
      outsideFollowUp(changeOutsideFollowUp);
    }
  }

  private void step(List<Fact> moment, long time, long untilNext) {
    boolean wasObserved = observed;
    boolean wasEnrolled = lastEntry != null;
    boolean closes = false;
    if (wasObserved) {
      segments.extend(time);
      closes = placeOutcomes(moment);
    }
    boolean enteredOrLeft = enterAndLeave(moment);
    // An outcome at an entry ends the first segment, so its values wait until that has begun.
    boolean outcomesWait = !wasObserved && enteredOrLeft;
    for (Fact fact : moment) {
      if (!outcomesWait || !(fact instanceof Fact.Outcome)) {
        apply(fact);
      }
    }
    if (wasEnrolled) {
      noteLevels(moment, time);
    }
    long resume = time;
    if (wasObserved) {
      closes |= enteredOrLeft || !segments.holds(values, site);
    } else if (enteredOrLeft) {
      segments.begin(time, values, site);
      closes = placeOutcomes(moment);
      if (closes) {
        resume = time + Math.min(definition.halfDay(), untilNext / 2);
        segments.move(resume);
        moment.stream().filter(Fact.Outcome.class::isInstance).forEach(this::apply);
      }
    } else {
      moment.forEach(this::unobserved);
    }
    if (!observed || terminal != null) {
      segments.end();
    } else if (closes) {
      segments.begin(resume, values, site);
    }
  }

  /**
   * Applies simultaneous entries and exits alternately, starting with an exit if the patient is
   * under observation.
   */
  private boolean enterAndLeave(List<Fact> moment) {
    int entry = next(moment, Event.Type.ENTRY, 0);
    int exit = next(moment, Event.Type.EXIT, 0);
    boolean any = false;
    while ((observed ? exit : entry) < moment.size()) {
      if (observed) {
        lastExit = (Fact.Exit) moment.get(exit);
        exit = next(moment, Event.Type.EXIT, exit + 1);
      } else {
        enter((Fact.Entry) moment.get(entry));
        entry = next(moment, Event.Type.ENTRY, entry + 1);
      }
      observed = !observed;
      any = true;
    }
    if (entry < moment.size()) {
      contradict(
          moment.get(entry),
          Message.of(
              "%s follows %s with no exit between them.",
              describe(moment.get(entry)), describe(requireNonNull(lastEntry))));
    } else if (exit < moment.size()) {
      outsideFollowUp(moment.get(exit));
    }
    return any;
  }

  private static int next(List<Fact> moment, Event.Type type, int from) {
    int index = from;
    while (index < moment.size() && moment.get(index).type() != type) {
      index++;
    }
    return index;
  }

  private void enter(Fact.Entry entry) {
    if (lastEntry == null) {
      origin =
          definition.clock() == Clock.NUMBER
              ? 0
              : Objects.requireNonNullElse(entry.origin(), entry.at());
    } else if (entry.origin() != null && entry.origin() != origin) {
      contradict(
          entry,
          Message.of(
              "%s is a re-entry, and must keep the origin %s.", describe(entry), text(origin)));
    }
    if (entry.born() != null) {
      if (born != Timeline.NO_TIME && born != entry.born()) {
        contradict(
            entry,
            Message.of("%s gives another birth date than an earlier entry.", describe(entry)));
      } else if (lastEntry != null && entry.born() > lastEntry.at()) {
        contradict(
            entry, Message.of("%s gives a birth date after an earlier entry.", describe(entry)));
      }
      born = entry.born();
    }
    site = entry.site() == null ? site : entry.site();
    lastEntry = entry;
    changeOutsideFollowUp = null;
  }

  /**
   * Puts the outcomes among these facts at the end of the last segment. Returns whether there were
   * any.
   */
  private boolean placeOutcomes(List<Fact> moment) {
    boolean any = false;
    for (Fact fact : moment) {
      if (fact instanceof Fact.Outcome outcome) {
        segments.outcome(
            definition.outcomeIndex(outcome.outcome()), isTerminal(outcome), windowStart(outcome));
        terminal = isTerminal(outcome) ? outcome : terminal;
        any = true;
      }
    }
    return any;
  }

  /**
   * An outcome's interval starts no earlier than the entry, because the patient was at risk then.
   */
  private long windowStart(Fact.Outcome outcome) {
    if (outcome.after() == null) {
      return Timeline.NO_TIME;
    }
    if (outcome.after() < origin) {
      contradict(
          outcome,
          Message.of(
              "The interval of %s starts before the origin, %s.", describe(outcome), text(origin)));
    }
    long after = Math.max(outcome.after(), requireNonNull(lastEntry).at());
    if (after >= outcome.at()) {
      return Timeline.NO_TIME;
    }
    inexact.put(outcome, after);
    return after;
  }

  private void unobserved(Fact fact) {
    if (fact instanceof Fact.Change) {
      // The change supplies the value at the next entry, if there is one.
      changeOutsideFollowUp = changeOutsideFollowUp == null ? fact : changeOutsideFollowUp;
    } else if (lastExit != null && fact instanceof Fact.Outcome outcome && isTerminal(outcome)) {
      // Kept but not counted: counting only those lost patients who died would overstate risk.
      terminal = outcome;
    } else {
      outsideFollowUp(fact);
    }
  }

  private void outsideFollowUp(Fact fact) {
    if (lastExit != null) {
      contradict(
          fact,
          Message.of(
              "%s is after %s. Record a re-entry first, or correct the exit.",
              describe(fact), describe(lastExit)));
      return;
    }
    int entry = next(facts, Event.Type.ENTRY, 0);
    contradict(
        fact,
        entry < facts.size()
            ? Message.of("%s is before %s.", describe(fact), describe(facts.get(entry)))
            : Message.of(
                "%s would be left with no entry. Retract it too, or correct the entry in place of retracting it.",
                describe(fact)));
  }

  /** Notes each category that was recorded at this time once, with its final value. */
  private void noteLevels(List<Fact> moment, long time) {
    for (int slot = 0; slot < values.length; slot++) {
      if (definition.covariates().isCategory(slot) && !Double.isNaN(values[slot])) {
        String name = definition.covariates().inSlot(slot).name();
        if (moment.stream().anyMatch(fact -> fact.covariates().containsKey(name))) {
          segments.recorded(time, slot, (int) values[slot]);
        }
      }
    }
  }

  private void apply(Fact fact) {
    fact.covariates().forEach(this::set);
    if (fact instanceof Fact.Change change && change.site() != null) {
      site = change.site();
    }
  }

  private void set(String name, Value value) {
    int slot = definition.covariates().slot(name);
    values[slot] =
        value instanceof Value.Unknown
            ? Double.NaN
            : definition.covariates().inSlot(slot).code(value);
  }

  private List<Fact> factsAtMidpoints() {
    List<Fact> moved = new ArrayList<>();
    for (Fact fact : facts) {
      if (fact instanceof Fact.Outcome outcome) {
        long after = inexact.getOrDefault(outcome, outcome.at());
        moved.add(new Fact.Outcome(after + (outcome.at() - after) / 2, outcome.outcome(), null));
        moved.add(
            outcome.covariates().isEmpty()
                ? new Fact.Contact(outcome.at())
                : new Fact.Change(outcome.at(), outcome.covariates()));
      } else {
        moved.add(fact);
      }
    }
    return moved;
  }

  private boolean isTerminal(Fact.Outcome outcome) {
    return definition.outcomes().get(definition.outcomeIndex(outcome.outcome())).terminal();
  }

  private void contradict(Fact fact, Message why) {
    if (contradiction == null) {
      contradiction = new Contradiction(fact, why);
    }
  }

  private Message describe(Fact fact) {
    return fact.describe(definition.clock());
  }

  private String text(long time) {
    return definition.clock().text(time);
  }
}

package org.riskset.rows.tally;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;

/**
 * Under passive follow-up, the patients whose last row runs on to the cutoff. Patients whose rows
 * are equal at every cutoff form a class, mostly one for each origin date and group. Moving the
 * cutoff then updates a few counts for each class, and visits no patient.
 */
final class OpenPatients {
  /** Later than any event, and early enough that differences of ticks do not overflow. */
  private static final long FAR = 2L * Ticks.LARGEST * Ticks.PER_UNIT;

  /**
   * The key of a class. The rows at the earliest cutoff and at a distant one, with the start of the
   * open row, determine the rows at every other cutoff. Where they do not, it has the whole
   * timeline.
   */
  private record Likeness(
      List<Double> earliest,
      List<Double> distant,
      long latest,
      long opened,
      long zero,
      @Nullable Timeline whole) {}

  private record Members(Timeline example, int count) {}

  private final Plan plan;
  private final Selector distant;
  private final Map<Likeness, Members> classes = new HashMap<>();
  private final Map<Long, Selector> earliest = new HashMap<>();
  private final Definition definition;

  OpenPatients(Definition definition, Plan plan) {
    this.definition = definition;
    this.plan = plan;
    this.distant = new Selector(definition, plan, FAR);
  }

  void add(Timeline recorded, int weight) {
    Timeline timeline = distant.placed(recorded);
    if (!timeline.isOpen()) {
      return;
    }
    Selector first =
        earliest.computeIfAbsent(recorded.latest(), at -> new Selector(definition, plan, at));
    Likeness likeness =
        new Likeness(
            first.select(recorded).contents(),
            distant.select(recorded).contents(),
            recorded.latest(),
            timeline.start(timeline.segments() - 1),
            plan.selection().scale().zero(timeline),
            distant.isOneOfAKind(timeline) ? recorded : null);
    add(likeness, new Members(recorded, weight));
  }

  void addAll(OpenPatients other) {
    other.classes.forEach(this::add);
  }

  private void add(Likeness likeness, Members members) {
    classes.merge(
        likeness,
        members,
        (old, more) ->
            old.count() + more.count() == 0
                ? null
                : new Members(old.example(), old.count() + more.count()));
  }

  /** Gives one timeline of each class, and the class's size. */
  void forEach(BiConsumer<Timeline, Integer> action) {
    earliest.clear();
    classes.values().forEach(members -> action.accept(members.example(), members.count()));
  }

  long bytes() {
    return classes.size() * (300 + 60L * plan.columns().size());
  }
}

package org.riskset.cohort.field;

import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;

/** A cohort's covariates in their declared order. Each recorded one has a slot in a timeline. */
public final class Covariates {
  private final List<Covariate> all;
  private final List<RecordedCovariate> recorded;
  private final List<Covariate> analysed;

  // Arrays, because reading a list would cost a type check for every value in a replay.
  private final RecordedCovariate[] bySlot;
  private final boolean[] categories;

  private final Map<String, Covariate> byName = new HashMap<>();
  private final Map<String, Integer> slots = new HashMap<>();

  public Covariates(List<Covariate> all) {
    this.all = List.copyOf(all);
    this.recorded =
        all.stream()
            .filter(RecordedCovariate.class::isInstance)
            .map(RecordedCovariate.class::cast)
            .toList();
    this.bySlot = recorded.toArray(RecordedCovariate[]::new);
    this.categories = new boolean[bySlot.length];
    for (int slot = 0; slot < bySlot.length; slot++) {
      categories[slot] = bySlot[slot] instanceof Covariate.Category;
    }
    analysed = all.stream().flatMap(Covariates::inAnalyses).toList();
    Stream.concat(analysed.stream(), all.stream())
        .forEach(covariate -> byName.put(covariate.name(), covariate));
    recorded.forEach(covariate -> slots.put(covariate.name(), slots.size()));
  }

  private static Stream<Covariate> inAnalyses(Covariate covariate) {
    if (covariate instanceof Covariate.Choices choices) {
      return choices.levels().names().stream()
          .map(level -> new Covariate.Ticked(choices.name(), level, choices.levels().code(level)));
    }
    return covariate instanceof Covariate.StaffOnly ? Stream.empty() : Stream.of(covariate);
  }

  /**
   * The covariates that rows and analyses have: a no/yes category for each level of a list of
   * choices, and no dates or free text.
   */
  public List<Covariate> analysed() {
    return analysed;
  }

  /** The covariates as they are declared. */
  public List<Covariate> all() {
    return all;
  }

  /** The covariates that are not derived, in the order of their slots. */
  public List<RecordedCovariate> recorded() {
    return recorded;
  }

  public RecordedCovariate inSlot(int slot) {
    return bySlot[slot];
  }

  public boolean isCategory(int slot) {
    return categories[slot];
  }

  /** The names of the {@link #analysed} covariates. */
  public List<String> names() {
    return analysed.stream().map(Covariate::name).toList();
  }

  public @Nullable Covariate find(String name) {
    return byName.get(name);
  }

  /** Returns the covariate of this name, and refuses one that is derived or not declared. */
  @CanIgnoreReturnValue
  public RecordedCovariate requireRecorded(String name) {
    Covariate covariate = find(name);
    if (covariate instanceof RecordedCovariate found) {
      return found;
    }
    if (covariate instanceof Covariate.Derived derived) {
      throw Refusal.invalid(
          "%s is derived from %s, and cannot be recorded. Record that instead.",
          name, String.join(", ", derived.inputs().stream().distinct().toList()));
    }
    throw Refusal.invalid(
        "This cohort has no covariate %s. %s",
        quote(name), Words.remedy(name, recorded.stream().map(Covariate::name).toList()));
  }

  /** The covariate's slot, or −1 if it is derived or unknown. */
  public int slot(String name) {
    return slots.getOrDefault(name, -1);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Covariates covariates && all.equals(covariates.all);
  }

  @Override
  public int hashCode() {
    return all.hashCode();
  }
}

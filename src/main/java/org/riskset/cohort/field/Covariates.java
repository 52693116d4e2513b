package org.riskset.cohort.field;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A cohort's covariates in their declared order. Each recorded one has a slot in a timeline. */
public final class Covariates {
  private final List<Covariate> all;
  private final List<RecordedCovariate> recorded;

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
    all.forEach(covariate -> byName.put(covariate.name(), covariate));
    recorded.forEach(covariate -> slots.put(covariate.name(), slots.size()));
  }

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

  public List<String> names() {
    return all.stream().map(Covariate::name).toList();
  }

  public @Nullable Covariate find(String name) {
    return byName.get(name);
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

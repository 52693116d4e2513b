package org.riskset.intake.merge;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.intake.file.FileLayout;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.merge.PlannedChanges.Item;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;

/** Decides whether a file's entry is new, restates a recorded one, or continues its follow-up. */
final class EntryReconciliation {
  private final Corrections corrections;
  private final PlannedChanges planned;
  private final FileLayout layout;
  private final FileFacts file;
  private final ValueReconciliation values;
  private final SiteReconciliation sites;

  EntryReconciliation(
      Corrections corrections,
      PlannedChanges planned,
      FileLayout layout,
      FileFacts file,
      ValueReconciliation values,
      SiteReconciliation sites) {
    this.corrections = corrections;
    this.planned = planned;
    this.layout = layout;
    this.file = file;
    this.values = values;
    this.sites = sites;
  }

  void take(Stated stated, Fact.Entry entry, @Nullable Item matched) {
    Item known = matched;
    if (known == null && isFirst(stated)) {
      known =
          planned
              .recorded(other -> other instanceof Fact.Entry && other.at() == planned.firstEntry())
              .stream()
              .findFirst()
              .orElse(null);
    }
    boolean continues =
        layout.kind() == Mapping.Layout.INTERVALS
            && !layout.namesEntry()
            && matched == null
            && known != null
            && isLaterPart(entry.at());
    if (known == null || (continues && !isObservedAt(entry.at()))) {
      enter(stated, entry, known != null);
      return;
    }
    restate(stated, entry, known, file.entryAssumed || continues ? known.fact.at() : entry.at());
  }

  /** Adds a first entry, or a re-entry of a patient who is known. */
  private void enter(Stated stated, Fact.Entry entry, boolean known) {
    Map<String, Value> given = new LinkedHashMap<>(entry.covariates());
    given
        .keySet()
        .removeIf(
            name ->
                given.get(name) instanceof Value.Unknown
                    && planned.setting(name, entry.at()) == null);
    if (known && !isLeftBefore(entry.at())) {
      planned.add(
          stated, new Fact.Exit(planned.latest())); // a gap between two files is a gap in follow-up
    }
    planned.add(
        stated, new Fact.Entry(entry.at(), entry.origin(), entry.born(), entry.site(), given));
  }

  /** Compares the file's entry with a recorded one, which is to be at the given time. */
  private void restate(Stated stated, Fact.Entry entry, Item known, long at) {
    Fact.Entry old = (Fact.Entry) known.fact;
    Fact.Entry merged =
        new Fact.Entry(
            at,
            entry.origin() == null || (old.origin() == null && entry.origin() == at)
                ? old.origin()
                : entry.origin(),
            entry.born() == null ? old.born() : entry.born(),
            isFirst(stated)
                ? sites.takeEntry(stated, old)
                : entry.site() == null ? old.site() : entry.site(),
            old.covariates());
    if (!merged.equals(old)) {
      corrections.correct(stated, known, merged);
    }
    boolean hasVisits = layout.hasVisits();
    boolean undated = layout.kind() == Mapping.Layout.PATIENTS && !(hasVisits && file.entryAssumed);
    values.add(stated, undated || entry.at() == Timeline.NO_TIME ? at : entry.at());
    if (hasVisits
        && entry.covariates().isEmpty()
        && entry.at() > at
        && planned.recorded(f -> f.at() == entry.at()).isEmpty()) {
      planned.add(stated, new Fact.Contact(entry.at()));
    }
  }

  /** Whether intervals that start here continue recorded ones, instead of restating the entry. */
  private boolean isLaterPart(long start) {
    return start > planned.firstEntry()
        && (start >= planned.latest() || !planned.recorded(fact -> fact.at() == start).isEmpty());
  }

  private boolean isLeftBefore(long time) {
    return planned.recorded(f -> f instanceof Fact.Exit && f.at() <= time).size()
        >= planned.recorded(f -> f instanceof Fact.Entry && f.at() <= time).size();
  }

  private boolean isObservedAt(long time) {
    return !isLeftBefore(time) && time <= planned.latest();
  }

  private boolean isFirst(Stated stated) {
    return stated.equals(file.facts.get(0));
  }
}

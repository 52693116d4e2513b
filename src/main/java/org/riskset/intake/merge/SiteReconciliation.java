package org.riskset.intake.merge;

import static java.util.Objects.requireNonNull;

import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.event.Fact;
import org.riskset.intake.file.FileLayout;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.merge.PlannedChanges.Item;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.FileFacts.Stated;
import org.riskset.intake.read.ImportCounts;

/** Decides whether a file's sites are as recorded, or are transfers, or contradict the record. */
final class SiteReconciliation {
  private final Corrections corrections;
  private final PlannedChanges planned;
  private final Mapping.Layout layout;
  private final FileFacts file;
  private final List<ImportCounts.Case> tally;

  SiteReconciliation(
      Corrections corrections,
      PlannedChanges planned,
      FileLayout arrangement,
      FileFacts file,
      List<ImportCounts.Case> tally) {
    this.corrections = corrections;
    this.planned = planned;
    this.layout = arrangement.kind();
    this.file = file;
    this.tally = tally;
  }

  private @Nullable Item placing(long time) {
    return planned.last(fact -> fact.site() != null, time);
  }

  private boolean hasBeenAt(String site) {
    return !planned.recorded(fact -> site.equals(fact.site())).isEmpty();
  }

  /** Returns the site that a known patient's first entry is to have, and plans any transfer. */
  @Nullable String takeEntry(Stated stated, Fact.Entry recorded) {
    String site = stated.fact().site();
    if (site == null || layout == Mapping.Layout.EVENTS) {
      return site == null ? recorded.site() : site;
    }
    Stated row = file.firstAtSite;
    Item held = placing(Math.max(recorded.at(), row == null ? recorded.at() : row.fact().at()));
    if (held == null) {
      return hasBeenAt(site) ? leave(recorded) : site;
    }
    String heldSite = requireNonNull(held.fact.site());
    if (heldSite.equals(site)) {
      return isLeftDuringRows(site) ? leave(recorded) : recorded.site();
    }
    if (row != null
        && isAfterRecord(row.fact().at(), recorded)
        && !FileFacts.isSameSite(heldSite, site)) {
      if (hasBeenAt(site)) {
        corrections.conflict(
            row.line(),
            row.column(),
            Message.of(
                "The patient was transferred from this site. If they have come back, import the file with onConflict=correct."));
      }
      tally.add(ImportCounts.Case.TRANSFER);
      planned.add(row, row.fact());
      return recorded.site();
    }
    if (hasBeenAt(site)) {
      return leave(recorded);
    }
    if (held.fact instanceof Fact.Change change) {
      corrections.correct(
          row == null ? stated : row,
          held,
          new Fact.Change(change.at(), change.covariates(), site));
      return recorded.site();
    }
    return site;
  }

  /** A column with one site for each patient may give the first site, or the latest. */
  private @Nullable String leave(Fact.Entry recorded) {
    tally.add(ImportCounts.Case.SITE_OF_ANOTHER_TIME);
    return recorded.site();
  }

  /** Whether the file names only this site, and goes on after a recorded transfer to another. */
  private boolean isLeftDuringRows(String site) {
    Item last =
        placing(file.facts.stream().mapToLong(stated -> stated.fact().at()).max().orElseThrow());
    return last != null
        && !site.equals(last.fact.site())
        && file.facts.stream().skip(1).allMatch(stated -> stated.fact().site() == null);
  }

  /** Another site on a row of the recorded period could as well be a correction. */
  private boolean isAfterRecord(long at, Fact.Entry entry) {
    return at > entry.at()
        && (layout == Mapping.Layout.INTERVALS ? at >= planned.latest() : at > planned.latest());
  }

  /** Returns the site of a stated change if its transfer is to be added. */
  @Nullable String takeTransfer(Stated stated) {
    String site = stated.fact().site();
    long at = stated.fact().at();
    if (site == null
        || !planned.recorded(fact -> fact.at() == at && site.equals(fact.site())).isEmpty()) {
      return null;
    }
    boolean isLog = layout == Mapping.Layout.EVENTS;
    Item held = placing(at);
    if (held != null && !isLog && site.equals(held.fact.site())) {
      return null;
    }
    if (held != null && held.recorded != null && held.fact.at() == at) {
      if (held.fact instanceof Fact.Change change) {
        corrections.correct(stated, held, new Fact.Change(at, change.covariates(), site));
        return null;
      } else if (!isLog) {
        corrections.conflict(
            stated.line(),
            stated.column(),
            Message.of(
                "Another site is recorded for this date. If the file is right, import it with onConflict=correct."));
      }
    }
    if (!isLog) {
      withdrawLaterTransfer(stated, site);
      tally.add(ImportCounts.Case.TRANSFER);
    }
    return site;
  }

  /** If the next recorded transfer is to the same site, the file gives it another date. */
  private void withdrawLaterTransfer(Stated stated, String site) {
    planned.recorded(fact -> fact.at() > stated.fact().at() && fact.site() != null).stream()
        .min(Comparator.comparingLong(item -> item.fact.at()))
        .filter(item -> item.fact instanceof Fact.Change && site.equals(item.fact.site()))
        .filter(
            item ->
                file.facts.stream()
                    .noneMatch(
                        other ->
                            other.fact().at() == item.fact.at()
                                && site.equals(other.fact().site())))
        .ifPresent(
            item ->
                corrections.correctChange(
                    stated, item, new Fact.Change(item.fact.at(), item.fact.covariates())));
  }
}

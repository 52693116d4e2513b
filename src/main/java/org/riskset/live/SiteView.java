package org.riskset.live;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.riskset.log.store.Sites;

/**
 * The part of a cohort's snapshot that belongs to some sites. It caches each filtered block, so
 * that successive views share the blocks that no event has touched, as snapshots do.
 */
final class SiteView implements MemoryCache.Kept {
  /** The reference is weak, so that a view which nobody reads keeps no old snapshot alive. */
  private record Part(WeakReference<TimelineBlock> whole, TimelineBlock block) {}

  private final Sites sites;
  private List<Part> parts = List.of();
  private volatile long bytes;

  SiteView(Sites sites) {
    this.sites = sites;
  }

  synchronized List<TimelineBlock> of(List<TimelineBlock> blocks) {
    List<Part> next = new ArrayList<>(blocks.size());
    for (int index = 0; index < blocks.size(); index++) {
      TimelineBlock whole = blocks.get(index);
      next.add(
          index < parts.size() && parts.get(index).whole().refersTo(whole)
              ? parts.get(index)
              : new Part(new WeakReference<>(whole), whole.within(sites)));
    }
    parts = next;
    bytes = (long) TimelineBlock.EMPTY_BYTES * next.size(); // the timelines are the snapshot's own
    return next.stream().map(Part::block).toList();
  }

  @Override
  public long bytes() {
    return bytes;
  }
}

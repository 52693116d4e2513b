package org.riskset.live;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import org.riskset.log.Sites;

/**
 * The part of a cohort's snapshot that belongs to some sites. It keeps the part of each chunk, so
 * that successive views share the chunks that no event has touched, as snapshots do.
 */
final class SiteView implements Budget.Kept {
  /** The reference is weak, so that a view which nobody reads keeps no old snapshot alive. */
  private record Part(WeakReference<Chunk> whole, Chunk chunk) {}

  private final Sites sites;
  private List<Part> parts = List.of();
  private volatile long bytes;

  SiteView(Sites sites) {
    this.sites = sites;
  }

  synchronized List<Chunk> of(List<Chunk> chunks) {
    List<Part> next = new ArrayList<>(chunks.size());
    for (int index = 0; index < chunks.size(); index++) {
      Chunk whole = chunks.get(index);
      next.add(
          index < parts.size() && parts.get(index).whole().refersTo(whole)
              ? parts.get(index)
              : new Part(new WeakReference<>(whole), whole.within(sites)));
    }
    parts = next;
    bytes = (long) Chunk.EMPTY_BYTES * next.size(); // the timelines are the snapshot's own
    return next.stream().map(Part::chunk).toList();
  }

  @Override
  public long bytes() {
    return bytes;
  }
}

package org.riskset.method.surveillance;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What a reader can work out about one series of daily counts from the sums over runs of days that
 * they are shown. A sum over (a, b] links the running totals at a and at b, so it can be had by
 * addition and subtraction exactly when a chain of shown sums links the two.
 */
final class KnownSums {
  /** The days after one day, up to and including another. */
  record Span(long after, long upTo) {}

  /** Days whose running totals are linked, and the days that none of them may be linked with. */
  private static final class Linked {
    final List<Long> days = new ArrayList<>();
    final List<Long> apartFrom = new ArrayList<>();

    int size() {
      return days.size() + apartFrom.size();
    }
  }

  private final Map<Long, Linked> byDay = new HashMap<>();

  private Linked linked(long day) {
    return byDay.computeIfAbsent(
        day,
        absent -> {
          Linked alone = new Linked();
          alone.days.add(day);
          return alone;
        });
  }

  /** Marks a sum that must stay unknown. Call this before {@link #show}. */
  void keepSecret(Span span) {
    linked(span.after()).apartFrom.add(span.upTo());
    linked(span.upTo()).apartFrom.add(span.after());
  }

  /** Whether this sum, with those shown so far, leaves every secret one unknown. */
  boolean allows(Span span) {
    Linked first = linked(span.after());
    Linked second = linked(span.upTo());
    Linked smaller = first.size() < second.size() ? first : second;
    Linked larger = smaller == first ? second : first;
    return first == second || smaller.apartFrom.stream().noneMatch(day -> linked(day) == larger);
  }

  void show(Span span) {
    Linked first = linked(span.after());
    Linked second = linked(span.upTo());
    Linked smaller = first.size() < second.size() ? first : second;
    Linked larger = smaller == first ? second : first;
    if (smaller != larger) {
      larger.days.addAll(smaller.days);
      larger.apartFrom.addAll(smaller.apartFrom);
      smaller.days.forEach(day -> byDay.put(day, larger));
    }
  }
}

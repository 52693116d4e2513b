package org.riskset.ward;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.stream.Stream;

/** Keeps the first few of many items in some order, and counts them all. */
final class FirstFew<T> {
  private final int most;
  private final Comparator<T> order;
  private final PriorityQueue<T> kept;
  private int count;

  FirstFew(int most, Comparator<T> order) {
    this.most = most;
    this.order = order;
    kept = new PriorityQueue<>(order.reversed());
  }

  void add(T item) {
    count++;
    if (kept.size() < most) {
      kept.add(item);
    } else if (order.compare(item, kept.element()) < 0) {
      kept.remove();
      kept.add(item);
    }
  }

  int count() {
    return count;
  }

  Stream<T> inOrder() {
    return kept.stream().sorted(order);
  }
}

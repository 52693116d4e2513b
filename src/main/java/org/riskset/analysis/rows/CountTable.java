package org.riskset.analysis.rows;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Signed counts by a key of several numbers: an open-addressing hash table in flat arrays, since it
 * may hold a million rows. A key whose counts are all zero is as good as absent.
 */
final class CountTable {
  private static final int SMALLEST = 16;

  private final int keyWidth;
  private final int countWidth;
  private double[] keys = new double[0];
  private int[] counts = new int[0];

  /** An entry's number plus one, at the place of its hash; zero is free. */
  private int[] places = new int[0];

  private int entries;

  CountTable(int keyWidth, int countWidth) {
    this.keyWidth = keyWidth;
    this.countWidth = countWidth;
  }

  void add(double[] key, int count, int weight) {
    if (2 * entries >= places.length) {
      rebuild();
    }
    int place = find(key, 0);
    if (places[place] == 0) {
      System.arraycopy(key, 0, keys, entries * keyWidth, keyWidth);
      places[place] = ++entries;
    }
    counts[(places[place] - 1) * countWidth + count] += weight;
  }

  private int find(double[] source, int from) {
    long hash = 0;
    for (int i = from; i < from + keyWidth; i++) {
      hash = (hash ^ Double.doubleToLongBits(source[i])) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> Integer.SIZE;
    }
    int mask = places.length - 1;
    int place = (int) ((hash * 0x9E3779B97F4A7C15L) >>> Integer.SIZE) & mask;
    while (places[place] != 0) {
      int at = (places[place] - 1) * keyWidth;
      if (Arrays.equals(keys, at, at + keyWidth, source, from, from + keyWidth)) {
        break;
      }
      place = (place + 1) & mask;
    }
    return place;
  }

  /** Drops the dead entries, and makes room for at least half as many again as are left. */
  private void rebuild() {
    int[] live = live();
    int capacity = Math.max(SMALLEST, Integer.highestOneBit(live.length + live.length / 2) * 2);
    double[] oldKeys = keys;
    int[] oldCounts = counts;
    keys = new double[Math.multiplyExact(capacity, keyWidth)];
    counts = new int[capacity * countWidth];
    places = new int[2 * capacity];
    entries = 0;
    for (int entry : live) {
      System.arraycopy(oldKeys, entry * keyWidth, keys, entries * keyWidth, keyWidth);
      System.arraycopy(oldCounts, entry * countWidth, counts, entries * countWidth, countWidth);
      places[find(keys, entries * keyWidth)] = ++entries;
    }
  }

  /** The numbers of the entries that have a count, which hold until the next {@link #add}. */
  int[] live() {
    return IntStream.range(0, entries).filter(this::isLive).toArray();
  }

  private boolean isLive(int entry) {
    for (int i = entry * countWidth; i < (entry + 1) * countWidth; i++) {
      if (counts[i] != 0) {
        return true;
      }
    }
    return false;
  }

  double key(int entry, int part) {
    return keys[entry * keyWidth + part];
  }

  int count(int entry, int count) {
    return counts[entry * countWidth + count];
  }

  long bytes() {
    return 8L * keys.length + 4L * counts.length + 4L * places.length;
  }

  /** Whether the two hold the same counts, in whatever order they came. */
  boolean holdsTheSameAs(CountTable other) {
    int[] live = live();
    return live.length == other.live().length
        && Arrays.stream(live).allMatch(entry -> other.holds(this, entry));
  }

  private boolean holds(CountTable source, int entry) {
    int own = places[find(source.keys, entry * keyWidth)] - 1;
    return own >= 0
        && IntStream.range(0, countWidth).allMatch(i -> count(own, i) == source.count(entry, i));
  }
}

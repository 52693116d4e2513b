package org.riskset.rows.tally;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Signed counts, keyed by several numbers. It is an open-addressing hash table in flat columns,
 * because it may hold a million rows. A key whose counts are all zero is treated as absent. Entries
 * stay in insertion order.
 */
final class CountTable {
  private static final int SMALLEST = 16;
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final double[][] keys;
  private final int countWidth;
  private int[] counts = new int[0];
  private int[] hashes = new int[0];

  /** The hash slots. Each holds an entry's index plus one, or zero if it is free. */
  private int[] places = new int[1];

  private int entries;

  CountTable(int keyWidth, int countWidth) {
    this.keys = new double[keyWidth][0];
    this.countWidth = countWidth;
  }

  void add(double[] key, int count, int weight) {
    addTo(entry(key), count, weight);
  }

  /** Returns the index of the key's entry, to add to several counts before the next key's. */
  int entry(double[] key) {
    return entry(key, hash(key, keys.length));
  }

  void addTo(int entry, int count, int weight) {
    counts[entry * countWidth + count] += weight;
  }

  void addAll(CountTable other) {
    if (entries + other.entries > hashes.length) {
      rebuild(other.entries + (entries + other.entries) / 16);
    }
    double[] key = new double[keys.length];
    for (int theirs = 0; theirs < other.entries; theirs++) {
      int own = entry(other.read(theirs, key), other.hashes[theirs]);
      for (int count = 0; count < countWidth; count++) {
        counts[own * countWidth + count] += other.count(theirs, count);
      }
    }
  }

  private double[] read(int entry, double[] key) {
    for (int part = 0; part < keys.length; part++) {
      key[part] = keys[part][entry];
    }
    return key;
  }

  /** Hashes a key's first parts. Arrays.hashCode gives small whole numbers too few values. */
  static int hash(double[] key, int parts) {
    long hash = 0;
    for (int part = 0; part < parts; part++) {
      long bits = Double.doubleToLongBits(key[part]);
      hash = (hash + (bits ^ (bits >>> Integer.SIZE))) * MIXER;
    }
    return (int) (hash >>> Integer.SIZE);
  }

  /** Returns the index of the key's entry, creating the entry if there is none. */
  private int entry(double[] key, int hash) {
    int place = find(key, hash);
    if (places[place] != 0) {
      return places[place] - 1;
    }
    if (entries == hashes.length) {
      rebuild(Math.max(SMALLEST, live().length));
      place = find(key, hash);
    }
    for (int part = 0; part < keys.length; part++) {
      keys[part][entries] = key[part];
    }
    hashes[entries] = hash;
    places[place] = ++entries;
    return entries - 1;
  }

  private int find(double[] key, int hash) {
    int place = hash & (places.length - 1);
    while (places[place] != 0
        && !(hashes[places[place] - 1] == hash && has(places[place] - 1, key))) {
      place = (place + 1) & (places.length - 1);
    }
    return place;
  }

  private boolean has(int entry, double[] key) {
    for (int part = 0; part < keys.length; part++) {
      if (Double.doubleToLongBits(keys[part][entry]) != Double.doubleToLongBits(key[part])) {
        return false;
      }
    }
    return true;
  }

  /** Drops the entries whose counts are all zero, and makes room for {@code room} more. */
  private void rebuild(int room) {
    int[] live = live();
    int capacity = live.length + room;
    Arrays.setAll(keys, part -> column(part, live, capacity));
    int[] oldCounts = counts;
    int[] oldHashes = hashes;
    counts = new int[Math.multiplyExact(capacity, countWidth)];
    hashes = new int[capacity];
    places = new int[2 * Integer.highestOneBit(capacity + capacity / 2)];
    entries = 0;
    for (int entry : live) {
      for (int count = 0; count < countWidth; count++) {
        counts[entries * countWidth + count] = oldCounts[entry * countWidth + count];
      }
      hashes[entries] = oldHashes[entry];
      int place = hashes[entries] & (places.length - 1);
      while (places[place] != 0) {
        place = (place + 1) & (places.length - 1);
      }
      places[place] = ++entries;
    }
  }

  /**
   * Returns the indexes of the entries with a non-zero count. They are valid until the next {@link
   * #add}.
   */
  int[] live() {
    int[] live = new int[entries];
    int size = 0;
    for (int entry = 0; entry < entries; entry++) {
      int any = 0;
      for (int count = 0; count < countWidth; count++) {
        any |= count(entry, count);
      }
      live[size] = entry;
      size += any == 0 ? 0 : 1;
    }
    return size == entries ? live : Arrays.copyOf(live, size);
  }

  /** Copies one part of each live key to the start of a new array of the given length. */
  double[] column(int part, int[] live, int length) {
    if (live.length == entries) {
      return Arrays.copyOf(keys[part], length);
    }
    double[] column = new double[length];
    for (int i = 0; i < live.length; i++) {
      column[i] = keys[part][live[i]];
    }
    return column;
  }

  double key(int entry, int part) {
    return keys[part][entry];
  }

  /** Returns the parts of a key in [from, to) as level codes. */
  List<Integer> codes(int entry, int from, int to) {
    List<Integer> codes = new ArrayList<>(to - from);
    for (int part = from; part < to; part++) {
      codes.add((int) key(entry, part));
    }
    return codes;
  }

  int count(int entry, int count) {
    return counts[entry * countWidth + count];
  }

  long bytes() {
    return (8L * keys.length + 4) * hashes.length + 4L * counts.length + 4L * places.length;
  }

  /** Returns whether the two tables hold the same counts, in any order. */
  boolean holdsTheSameAs(CountTable other) {
    int[] live = live();
    return live.length == other.live().length
        && Arrays.stream(live).allMatch(entry -> other.holds(this, entry));
  }

  private boolean holds(CountTable source, int entry) {
    int own = places[find(source.read(entry, new double[keys.length]), source.hashes[entry])] - 1;
    return own >= 0
        && IntStream.range(0, countWidth).allMatch(i -> count(own, i) == source.count(entry, i));
  }
}

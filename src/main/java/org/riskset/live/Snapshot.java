package org.riskset.live;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Levels;
import org.riskset.cohort.Timeline;
import org.riskset.log.Erasures;
import org.riskset.log.Head;
import org.riskset.log.Patient;
import org.riskset.log.Pseudonyms;
import org.riskset.log.Sites;

/**
 * Every patient's timeline at one position of a cohort's log. It never changes, so a long fit
 * blocks no writer. A later snapshot shares the chunks that no event has touched, which makes it
 * cheap to take, and makes the difference between two cheap to find.
 */
public final class Snapshot {
  private static final int CHUNK = 1024;
  private static final Chunk EMPTY = new Chunk();

  /** A patient's timeline in an earlier snapshot and in a later one; null where they have none. */
  @FunctionalInterface
  public interface Change {
    void accept(@Nullable Timeline before, @Nullable Timeline after);
  }

  private static final class Chunk {
    final @Nullable String[] ids = new String[CHUNK];
    final @Nullable Timeline[] timelines = new Timeline[CHUNK];
    final Set<String> sites = new HashSet<>();
    long latest = Timeline.NO_TIME;
    long bytes;
    final Map<Sites, Chunk> parts = new ConcurrentHashMap<>();

    /** Remembered, so that the part is shared between snapshots as the whole is. */
    Chunk within(Sites open) {
      return parts.computeIfAbsent(
          open,
          absent -> {
            Chunk part = new Chunk();
            for (int slot = 0; slot < CHUNK; slot++) {
              Timeline timeline = timelines[slot];
              if (timeline != null && open.include(timeline)) {
                part.ids[slot] = ids[slot];
                part.timelines[slot] = timeline;
              }
            }
            part.summarise();
            part.latest = latest; // the passive cutoff is the whole cohort's
            return part;
          });
    }

    void summarise() {
      for (Timeline timeline : timelines) {
        if (timeline != null) {
          latest = Math.max(latest, timeline.latest());
          bytes += timeline.bytes() + 64; // with the id
          for (int segment = 0; segment < timeline.segments(); segment++) {
            String site = timeline.site(segment);
            if (site != null) {
              sites.add(site);
            }
          }
        }
      }
    }
  }

  private final Head head;
  private final List<Chunk> chunks;
  private final Levels sites;
  private final long latest;
  private final long bytes;

  private final Sites open;
  private final @Nullable Pseudonyms pseudonyms;

  private Snapshot(Head head, List<Chunk> chunks) {
    this(head, chunks, Sites.ALL, null);
  }

  private Snapshot(Head head, List<Chunk> chunks, Sites open, @Nullable Pseudonyms pseudonyms) {
    this.open = open;
    this.pseudonyms = pseudonyms;
    this.head = head;
    this.chunks = chunks;
    SortedSet<String> names = new TreeSet<>();
    chunks.forEach(chunk -> names.addAll(chunk.sites));
    this.sites = new Levels(names);
    this.latest = chunks.stream().mapToLong(chunk -> chunk.latest).max().orElse(Timeline.NO_TIME);
    this.bytes = chunks.stream().mapToLong(chunk -> chunk.bytes).sum();
  }

  /** From the histories of all the patients, which the source hands to its argument. */
  public static Snapshot of(Head head, Consumer<Consumer<Patient>> source) {
    return new Snapshot(head, List.of()).advance(head, source);
  }

  /** This snapshot with the histories of those who have changed, as of a later head. */
  public Snapshot advance(Head later, Consumer<Consumer<Patient>> source) {
    List<Chunk> next = new ArrayList<>(chunks);
    Map<Integer, Chunk> copies = new HashMap<>();
    source.accept(
        patient -> {
          Chunk chunk = copies.computeIfAbsent(patient.key() / CHUNK, this::copy);
          chunk.ids[patient.key() % CHUNK] = patient.id();
          chunk.timelines[patient.key() % CHUNK] = patient.history().timeline(later.definition());
        });
    copies.forEach(
        (index, chunk) -> {
          while (next.size() <= index) {
            next.add(EMPTY);
          }
          chunk.summarise();
          next.set(index, chunk);
        });
    return new Snapshot(later, next);
  }

  /** Only the patients of the caller's sites, under pseudonyms unless they may know ids. */
  public Snapshot seenBy(Caller caller) {
    boolean named = caller.may(Permission.READ_PATIENTS);
    if (named && caller.sites().areAll()) {
      return this;
    }
    return new Snapshot(
        head, within(caller.sites()).chunks, caller.sites(), named ? null : new Pseudonyms(head));
  }

  public Snapshot within(Sites some) {
    return some.areAll()
        ? this
        : new Snapshot(
            head, chunks.stream().map(chunk -> chunk.within(some)).toList(), some, pseudonyms);
  }

  /** The sites that it is limited to. */
  public Sites open() {
    return open;
  }

  public boolean isPseudonymous() {
    return pseudonyms != null;
  }

  /** How many patients have a live entry. */
  public int patients() {
    return (int) IntStream.range(0, keys()).filter(key -> timeline(key) != null).count();
  }

  private Chunk copy(int index) {
    Chunk copy = new Chunk();
    System.arraycopy(chunk(index).ids, 0, copy.ids, 0, CHUNK);
    System.arraycopy(chunk(index).timelines, 0, copy.timelines, 0, CHUNK);
    return copy;
  }

  private Chunk chunk(int index) {
    return index < chunks.size() ? chunks.get(index) : EMPTY;
  }

  public Head head() {
    return head;
  }

  public Definition definition() {
    return head.definition();
  }

  /** No patient key reaches this number. */
  public int keys() {
    return head.patients();
  }

  /** The id, a pseudonym, or the label of someone erased. */
  public String id(int key) {
    return pseudonyms != null
        ? pseudonyms.of(key)
        : requireNonNullElse(chunk(key / CHUNK).ids[key % CHUNK], Erasures.label(key));
  }

  /** Null for a patient with no live entry. */
  public @Nullable Timeline timeline(int key) {
    return chunk(key / CHUNK).timelines[key % CHUNK];
  }

  /** The sites of the live entries, sorted. */
  public Levels sites() {
    return sites;
  }

  /** The latest time of a live event, or {@link Timeline#NO_TIME}. */
  public long latest() {
    return latest;
  }

  /** Roughly what it takes in memory. */
  public long bytes() {
    return bytes;
  }

  /**
   * Goes through the patients whose timelines are not those of another snapshot, if there is one.
   */
  public void changesSince(@Nullable Snapshot other, Change change) {
    int size = Math.max(chunks.size(), other == null ? 0 : other.chunks.size());
    for (int index = 0; index < size; index++) {
      Chunk before = other == null ? EMPTY : other.chunk(index);
      Chunk after = chunk(index);
      for (int slot = 0; before != after && slot < CHUNK; slot++) {
        if (!Objects.equals(before.timelines[slot], after.timelines[slot])) {
          change.accept(before.timelines[slot], after.timelines[slot]);
        }
      }
    }
  }
}

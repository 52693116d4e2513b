package org.riskset.live;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Levels;
import org.riskset.cohort.Timeline;
import org.riskset.log.Checkpoints;
import org.riskset.log.ErasedLabel;
import org.riskset.log.Head;
import org.riskset.log.LogReader;
import org.riskset.log.Patient;
import org.riskset.log.Pseudonyms;
import org.riskset.log.Sites;

/**
 * Every patient's timeline at one position of a cohort's log. It never changes, so a long fit
 * blocks no writer. A later snapshot shares the chunks that no event has touched, which makes it
 * cheap to take, and makes the difference between two cheap to find.
 */
public final class Snapshot {

  /** A patient's timeline in an earlier snapshot and in a later one; null where they have none. */
  @FunctionalInterface
  public interface Change {
    void accept(@Nullable Timeline before, @Nullable Timeline after);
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

  /** From a checkpoint and the patients who have changed since, if there is one. */
  static Optional<Snapshot> restore(Checkpoints store, LogReader reader, Head head) {
    List<Chunk> chunks = new ArrayList<>();
    long position = store.load(head, BuildDigest.VALUE, part -> chunks.add(Chunk.decode(part)));
    return position == 0
        ? Optional.empty()
        : Optional.of(
            new Snapshot(head, chunks)
                .advance(head, action -> reader.forEachPatientSince(head, position, action)));
  }

  void save(Checkpoints store) {
    store.save(
        head,
        BuildDigest.VALUE,
        saved ->
            IntStream.range(0, chunks.size())
                .filter(index -> chunk(index).changedAt > saved)
                .mapToObj(index -> Map.entry(index, chunk(index).encode())));
  }

  /** This snapshot with the histories of those who have changed, as of a later head. */
  public Snapshot advance(Head later, Consumer<Consumer<Patient>> source) {
    List<Chunk> next = new ArrayList<>(chunks);
    Map<Integer, Chunk> copies = new HashMap<>();
    source.accept(
        patient -> {
          Chunk chunk =
              copies.computeIfAbsent(
                  patient.key() / Chunk.SIZE, index -> chunk(index).copy(later.position()));
          chunk.ids[patient.key() % Chunk.SIZE] = patient.id();
          chunk.timelines[patient.key() % Chunk.SIZE] =
              patient.history().timeline(later.definition());
        });
    copies.forEach(
        (index, chunk) -> {
          while (next.size() <= index) {
            next.add(Chunk.EMPTY);
          }
          chunk.summarise();
          next.set(index, chunk);
        });
    return new Snapshot(later, next);
  }

  /** Only the patients of the caller's sites, under pseudonyms unless they may know ids. */
  public Snapshot seenBy(Caller caller) {
    return within(caller.sites()).namedFor(caller);
  }

  Snapshot namedFor(Caller caller) {
    return caller.may(Permission.READ_PATIENTS)
        ? this
        : new Snapshot(head, chunks, open, new Pseudonyms(head));
  }

  public Snapshot within(Sites some) {
    return within(some, new SiteView(some));
  }

  Snapshot within(Sites some, SiteView view) {
    return some.areAll() ? this : new Snapshot(head, view.of(chunks), some, pseudonyms);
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

  private Chunk chunk(int index) {
    return index < chunks.size() ? chunks.get(index) : Chunk.EMPTY;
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
        : requireNonNullElse(chunk(key / Chunk.SIZE).ids[key % Chunk.SIZE], ErasedLabel.of(key));
  }

  /** Null for a patient with no live entry. */
  public @Nullable Timeline timeline(int key) {
    return chunk(key / Chunk.SIZE).timelines[key % Chunk.SIZE];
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
      Chunk before = other == null ? Chunk.EMPTY : other.chunk(index);
      Chunk after = chunk(index);
      for (int slot = 0; before != after && slot < Chunk.SIZE; slot++) {
        if (!Objects.equals(before.timelines[slot], after.timelines[slot])) {
          change.accept(before.timelines[slot], after.timelines[slot]);
        }
      }
    }
  }
}

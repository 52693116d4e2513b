package org.riskset.live;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.access.Permission;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.ward.PatientCard;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Checkpoints;
import org.riskset.log.store.ErasedLabel;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.log.store.Pseudonyms;
import org.riskset.log.store.Sites;

/**
 * Every patient's timeline at one position of a cohort's log. It never changes, so a long fit
 * blocks no writer. A later snapshot shares the blocks that no event has touched, which makes it
 * cheap to take, and makes the difference between two cheap to find.
 */
public final class Snapshot {

  /** A patient's timeline in an earlier snapshot and in a later one; null where they have none. */
  @FunctionalInterface
  public interface Change {
    void accept(@Nullable Timeline before, @Nullable Timeline after);
  }

  /** How many consecutive keys a block has. */
  public static final int BLOCK = TimelineBlock.SIZE;

  private final Head head;
  private final List<TimelineBlock> blocks;
  private final Levels sites;
  private final long latest;
  private final long bytes;

  private final Sites open;
  private final @Nullable Pseudonyms pseudonyms;

  private Snapshot(Head head, List<TimelineBlock> blocks) {
    this(head, blocks, Sites.ALL, null);
  }

  private Snapshot(
      Head head, List<TimelineBlock> blocks, Sites open, @Nullable Pseudonyms pseudonyms) {
    this.open = open;
    this.pseudonyms = pseudonyms;
    this.head = head;
    this.blocks = blocks;
    Set<String> names = new HashSet<>();
    long last = Timeline.NO_TIME;
    long size = 0;
    for (TimelineBlock block : blocks) {
      if (!block.sites.isEmpty()) {
        names.addAll(block.sites);
      }
      last = Math.max(last, block.latest);
      size += block.bytes;
    }
    this.sites = new Levels(new TreeSet<>(names));
    this.latest = last;
    this.bytes = size;
  }

  private Snapshot(Snapshot named, Pseudonyms pseudonyms) {
    this.pseudonyms = pseudonyms;
    open = named.open;
    head = named.head;
    blocks = named.blocks;
    sites = named.sites;
    latest = named.latest;
    bytes = named.bytes;
  }

  /**
   * Builds a snapshot from every patient's history. The source passes each patient to the consumer
   * that it is given.
   */
  public static Snapshot of(Head head, Consumer<Consumer<Patient>> source) {
    return new Snapshot(head, List.of()).advance(head, source);
  }

  /**
   * Builds a snapshot from a checkpoint and the patients who have changed since. Returns empty if
   * there is no usable checkpoint.
   */
  static Optional<Snapshot> restore(Checkpoints store, LogReader reader, Head head) {
    List<TimelineBlock> blocks = new ArrayList<>();
    long position =
        store.load(head, BuildDigest.VALUE, part -> blocks.add(TimelineBlock.decode(part)));
    return position == 0
        ? Optional.empty()
        : Optional.of(
            new Snapshot(head, blocks)
                .advance(head, action -> reader.forEachPatientSince(head, position, action)));
  }

  void save(Checkpoints store) {
    store.save(
        head,
        BuildDigest.VALUE,
        saved ->
            IntStream.range(0, blocks.size())
                .filter(index -> block(index).changedAt > saved)
                .mapToObj(index -> Map.entry(index, block(index).encode())));
  }

  /** Returns the snapshot at a later head, given the histories of the patients who have changed. */
  public Snapshot advance(Head later, Consumer<Consumer<Patient>> source) {
    List<TimelineBlock> next = new ArrayList<>(blocks);
    Map<Integer, TimelineBlock> copies = new HashMap<>();
    PatientCard.Maker cards = new PatientCard.Maker(later.definition());
    source.accept(
        patient -> {
          TimelineBlock block =
              copies.computeIfAbsent(
                  patient.key() / TimelineBlock.SIZE, index -> block(index).copy(later.position()));
          block.ids[patient.key() % TimelineBlock.SIZE] = patient.id();
          Timeline timeline = patient.history().timeline(later.definition());
          block.timelines[patient.key() % TimelineBlock.SIZE] = timeline;
          block.setCard(
              patient.key() % TimelineBlock.SIZE,
              patient.id() == null ? null : cards.of(patient.history(), timeline));
        });
    copies.forEach(
        (index, block) -> {
          while (next.size() <= index) {
            next.add(TimelineBlock.EMPTY);
          }
          block.summarise();
          next.set(index, block);
        });
    return new Snapshot(later, next);
  }

  /** Limits the snapshot to the caller's sites, with pseudonyms unless the caller may read ids. */
  public Snapshot seenBy(Caller caller) {
    return within(caller.sites()).namedFor(caller);
  }

  Snapshot namedFor(Caller caller) {
    return caller.may(Permission.READ_PATIENTS) ? this : new Snapshot(this, new Pseudonyms(head));
  }

  public Snapshot within(Sites some) {
    return within(some, new SiteView(some));
  }

  Snapshot within(Sites some, SiteView view) {
    return some.areAll() ? this : new Snapshot(head, view.of(blocks), some, pseudonyms);
  }

  /** Returns the sites to which this snapshot is limited. */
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

  private TimelineBlock block(int index) {
    return index < blocks.size() ? blocks.get(index) : TimelineBlock.EMPTY;
  }

  public Head head() {
    return head;
  }

  public Definition definition() {
    return head.definition();
  }

  /** Returns an exclusive upper bound on the patients' keys. */
  public int keys() {
    return head.patients();
  }

  /** The id, a pseudonym, or the label of someone erased. */
  public String id(int key) {
    return pseudonyms != null
        ? pseudonyms.of(key)
        : requireNonNullElse(
            block(key / TimelineBlock.SIZE).ids[key % TimelineBlock.SIZE], ErasedLabel.of(key));
  }

  /** Returns a patient's timeline, or null if they have no live entry. */
  public @Nullable Timeline timeline(int key) {
    return block(key / TimelineBlock.SIZE).timelines[key % TimelineBlock.SIZE];
  }

  public PatientCard card(int key) {
    return requireNonNullElse(block(key / BLOCK).card(key % BLOCK), PatientCard.BLANK);
  }

  /** Whether a patient is enrolled, and not erased. */
  public boolean isIdentified(int key) {
    TimelineBlock block = block(key / BLOCK);
    return block.timelines[key % BLOCK] != null && block.ids[key % BLOCK] != null;
  }

  public int blocks() {
    return blocks.size();
  }

  /**
   * Works something out from one block, and keeps it while the block is unchanged. A block keeps
   * one value of each class, which is made again for another key.
   */
  public <T> T ofBlock(int index, Class<T> type, Object key, Supplier<T> maker) {
    Map<Class<?>, Map.Entry<Object, Object>> derived = block(index).derived;
    Map.Entry<Object, Object> kept = derived.get(type);
    if (kept == null || !kept.getKey().equals(key)) {
      kept = Map.entry(key, maker.get());
      derived.put(type, kept);
    }
    return type.cast(kept.getValue());
  }

  /** The sites of the live entries and transfers, sorted. */
  public Levels sites() {
    return sites;
  }

  /** The latest time of a live event, or {@link Timeline#NO_TIME}. */
  public long latest() {
    return latest;
  }

  /** Returns the snapshot's approximate size in memory. */
  public long bytes() {
    return bytes;
  }

  /**
   * Visits each patient whose timeline differs from that in another snapshot. A null snapshot
   * counts as empty.
   */
  public void changesSince(@Nullable Snapshot other, Change change) {
    int size = Math.max(blocks.size(), other == null ? 0 : other.blocks.size());
    for (int index = 0; index < size; index++) {
      TimelineBlock before = other == null ? TimelineBlock.EMPTY : other.block(index);
      TimelineBlock after = block(index);
      for (int slot = 0; before != after && slot < TimelineBlock.SIZE; slot++) {
        if (!Objects.equals(before.timelines[slot], after.timelines[slot])) {
          change.accept(before.timelines[slot], after.timelines[slot]);
        }
      }
    }
  }
}

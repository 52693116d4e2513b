package org.riskset.live;

import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.timeline.ByteCodec;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.TimelineCodec;
import org.riskset.cohort.ward.PatientCard;
import org.riskset.log.store.Sites;

/**
 * The ids, timelines and cards of a range of patient keys. It is not changed once it is in a
 * snapshot.
 */
final class TimelineBlock {
  static final int SIZE = 1024;

  /** The size of an empty block: its two arrays of references, and its fields. */
  static final int EMPTY_BYTES = 2 * 4 * SIZE + 400;

  /**
   * The empty block. It counts as changed at every position, so it is always saved and a checkpoint
   * has no gap.
   */
  static final TimelineBlock EMPTY = new TimelineBlock(Long.MAX_VALUE);

  final @Nullable String[] ids = new String[SIZE];
  final @Nullable Timeline[] timelines = new Timeline[SIZE];

  /** Null until some patient has a card that is not blank. */
  private @Nullable PatientCard @Nullable [] cards;

  /** What has been worked out from the block, by its class, with the key that it was made for. */
  final Map<Class<?>, Map.Entry<Object, Object>> derived = new ConcurrentHashMap<>();

  Set<String> sites = Set.of();

  /** None of its patients has an event between this position and its snapshot's. */
  final long changedAt;

  long latest = Timeline.NO_TIME;
  long bytes = EMPTY_BYTES;

  TimelineBlock(long changedAt) {
    this.changedAt = changedAt;
  }

  TimelineBlock copy(long position) {
    TimelineBlock copy = new TimelineBlock(position);
    System.arraycopy(ids, 0, copy.ids, 0, SIZE);
    System.arraycopy(timelines, 0, copy.timelines, 0, SIZE);
    copy.cards = cards == null ? null : cards.clone();
    return copy;
  }

  @Nullable PatientCard card(int slot) {
    return cards == null ? null : cards[slot];
  }

  void setCard(int slot, @Nullable PatientCard card) {
    if (cards == null && card != null) {
      cards = new PatientCard[SIZE];
    }
    if (cards != null) {
      cards[slot] = card;
    }
  }

  TimelineBlock within(Sites open) {
    TimelineBlock part = new TimelineBlock(changedAt);
    for (int slot = 0; slot < SIZE; slot++) {
      Timeline timeline = timelines[slot];
      if (timeline != null && open.include(timeline)) {
        part.ids[slot] = ids[slot];
        part.timelines[slot] = timeline;
        part.setCard(slot, card(slot));
      }
    }
    part.summarise();
    part.latest = latest; // the passive cutoff comes from the whole cohort
    return part;
  }

  void summarise() {
    for (int slot = 0; cards != null && slot < SIZE; slot++) {
      PatientCard card = card(slot);
      bytes += card == null ? 4 : card.bytes();
    }
    Set<String> found = new HashSet<>();
    for (Timeline timeline : timelines) {
      if (timeline != null) {
        latest = Math.max(latest, timeline.latest());
        bytes += timeline.bytes() + 64; // 64 bytes for the id
        for (int segment = 0; segment < timeline.segments(); segment++) {
          String site = timeline.site(segment);
          if (site != null) {
            found.add(site);
          }
        }
      }
    }
    sites = Set.copyOf(found);
  }

  byte[] encode() {
    ByteCodec codec = new ByteCodec();
    codec.put(changedAt);
    for (int slot = 0; slot < SIZE; slot++) {
      codec.put(ids[slot]);
      TimelineCodec.write(timelines[slot], codec);
      PatientCard.write(card(slot), codec);
    }
    return codec.bytes();
  }

  static TimelineBlock decode(byte[] content) {
    ByteCodec codec = new ByteCodec(content);
    TimelineBlock block = new TimelineBlock(codec.number());
    for (int slot = 0; slot < SIZE; slot++) {
      block.ids[slot] = codec.text();
      block.timelines[slot] = TimelineCodec.read(codec);
      block.setCard(slot, PatientCard.read(codec));
    }
    block.summarise();
    return block;
  }
}

package org.riskset.live;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Tape;
import org.riskset.cohort.Timeline;
import org.riskset.log.Sites;

/** The ids and timelines of a run of patient keys. It does not change once a snapshot has it. */
final class Chunk {
  static final int SIZE = 1024;

  /** Its two arrays of references, and its fields. */
  static final int EMPTY_BYTES = 2 * 4 * SIZE + 400;

  /** Always saved, so that a checkpoint has no gap. */
  static final Chunk EMPTY = new Chunk(Long.MAX_VALUE);

  final @Nullable String[] ids = new String[SIZE];
  final @Nullable Timeline[] timelines = new Timeline[SIZE];
  final Set<String> sites = new HashSet<>();

  /** None of its patients has an event between this position and its snapshot's. */
  final long changedAt;

  long latest = Timeline.NO_TIME;
  long bytes = EMPTY_BYTES;

  Chunk(long changedAt) {
    this.changedAt = changedAt;
  }

  Chunk copy(long position) {
    Chunk copy = new Chunk(position);
    System.arraycopy(ids, 0, copy.ids, 0, SIZE);
    System.arraycopy(timelines, 0, copy.timelines, 0, SIZE);
    return copy;
  }

  Chunk within(Sites open) {
    Chunk part = new Chunk(changedAt);
    for (int slot = 0; slot < SIZE; slot++) {
      Timeline timeline = timelines[slot];
      if (timeline != null && open.include(timeline)) {
        part.ids[slot] = ids[slot];
        part.timelines[slot] = timeline;
      }
    }
    part.summarise();
    part.latest = latest; // the passive cutoff is the whole cohort's
    return part;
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

  byte[] encode() {
    Tape tape = new Tape();
    tape.put(changedAt);
    for (int slot = 0; slot < SIZE; slot++) {
      tape.put(ids[slot]);
      Timeline.write(timelines[slot], tape);
    }
    return tape.bytes();
  }

  static Chunk decode(byte[] content) {
    Tape tape = new Tape(content);
    Chunk chunk = new Chunk(tape.number());
    for (int slot = 0; slot < SIZE; slot++) {
      chunk.ids[slot] = tape.text();
      chunk.timelines[slot] = Timeline.read(tape);
    }
    chunk.summarise();
    return chunk;
  }
}

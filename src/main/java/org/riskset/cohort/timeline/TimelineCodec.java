package org.riskset.cohort.timeline;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.timeline.Timeline.Recording;
import org.riskset.cohort.timeline.Timeline.Repeat;
import org.riskset.cohort.timeline.Timeline.Window;

/** A timeline as bytes, for checkpoints. Only the build that wrote them needs to read them. */
public final class TimelineCodec {
  private static final int OPEN = 1;
  private static final int HAS_SITES = 2;
  private static final int FLAG_BITS = 2;

  private TimelineCodec() {}

  public static void write(@Nullable Timeline timeline, ByteCodec codec) {
    codec.put(timeline == null ? 0 : 1);
    if (timeline == null) {
      return;
    }
    long shape =
        (long) timeline.cells.length << Integer.SIZE
            | (long) timeline.stride << FLAG_BITS
            | (timeline.sites == null ? 0 : HAS_SITES)
            | (timeline.isOpen() ? OPEN : 0);
    put(codec, timeline.origin(), timeline.born(), timeline.latest(), shape);
    put(codec, timeline.cells);
    for (int segment = 0; timeline.sites != null && segment < timeline.segments(); segment++) {
      codec.put(timeline.site(segment));
    }
    codec.put(timeline.windows.size());
    timeline.windows.forEach(one -> put(codec, one.segment(), one.outcome(), one.after()));
    codec.put(timeline.recordings.size());
    timeline.recordings.forEach(one -> put(codec, one.time(), one.slot(), one.code()));
    codec.put(timeline.repeats.size());
    timeline.repeats.forEach(one -> put(codec, one.segment(), one.outcome()));
    write(timeline.atMidpoints, codec);
  }

  private static void put(ByteCodec codec, long... numbers) {
    for (long number : numbers) {
      codec.put(number);
    }
  }

  public static @Nullable Timeline read(ByteCodec codec) {
    if (codec.number() == 0) {
      return null;
    }
    long origin = codec.number();
    long born = codec.number();
    long latest = codec.number();
    long shape = codec.number();
    int stride = (int) shape >> FLAG_BITS;
    long[] cells = new long[(int) (shape >>> Integer.SIZE)];
    for (int cell = 0; cell < cells.length; cell++) {
      cells[cell] = codec.number();
    }
    return new Timeline(
        origin,
        born,
        latest,
        (shape & OPEN) != 0,
        stride,
        cells,
        (shape & HAS_SITES) == 0 ? null : sites(codec, cells.length / stride),
        list(codec, () -> new Window((int) codec.number(), (int) codec.number(), codec.number())),
        list(
            codec, () -> new Recording(codec.number(), (int) codec.number(), (int) codec.number())),
        list(codec, () -> new Repeat((int) codec.number(), (int) codec.number())),
        read(codec),
        List.of());
  }

  private static @Nullable String[] sites(ByteCodec codec, int segments) {
    @Nullable String[] sites = new String[segments];
    for (int segment = 0; segment < segments; segment++) {
      String site = codec.text();
      sites[segment] = site == null ? null : site.intern();
    }
    return sites;
  }

  private static <T> List<T> list(ByteCodec codec, Supplier<T> next) {
    long size = codec.number();
    return size == 0 ? List.of() : Stream.generate(next).limit(size).toList();
  }
}

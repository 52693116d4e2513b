package org.riskset.format;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertTimeoutPreemptively;

import com.sun.management.ThreadMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.csv.DelimitedText;
import org.riskset.format.table.DataRows;
import org.riskset.format.table.Sheet;
import org.riskset.format.table.UnpackedFile;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/**
 * Fuzzes a file format. Each damaged copy of a sample must be read or refused, with bounded work
 * and memory. {@code -Dfuzz.copies=100000} makes a long run, and {@code -Dfuzz.seed=2} another.
 */
public final class DamagedFiles {
  private static final ReadOptions DEFAULTS = ReadOptions.read(Fields.of(Json.object(), "format"));
  private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();
  private static final long SEED = Long.getLong("fuzz.seed", 1);
  private static final Duration MOST_WORK = Duration.ofSeconds(5);

  /** What a copy may allocate, besides ten times what the whole sample does. */
  private static final long MOST_ALLOCATED = 32L << 20;

  private static final long[] EXTREMES = {
    0,
    1,
    -1,
    -2,
    0x7F,
    0x80,
    0xFF,
    0x7FFF,
    0x8000,
    0xFFFF,
    1 << 20,
    1 << 24,
    1 << 27,
    1 << 30,
    Integer.MAX_VALUE - 8,
    Integer.MAX_VALUE,
    Integer.MIN_VALUE,
    1L << 32,
    Long.MAX_VALUE,
    Long.MIN_VALUE
  };

  /** The damage after which a copy that is read must still have all its rows. */
  public enum KeepsRows {
    /** For a format that has no count of rows, and no mark at its end. */
    NEVER,
    IF_TRUNCATED,
    /** For a format whose counts can be checked against its data. */
    ALWAYS
  }

  @SuppressWarnings("ArrayRecordComponent") // Copies are never compared.
  private record Copy(String damage, byte[] content, boolean truncated) {}

  private record Reading(Optional<Integer> rows, long allocated, Duration work) {}

  private final byte[] sample;
  private final UnaryOperator<byte[]> packing;
  private final Path file;
  private final Random random = new Random(SEED);

  /** Where the sample has something other than padding. Most damage is aimed near these places. */
  private final List<Integer> landmarks = new ArrayList<>();

  /** Null until the whole sample has been read. */
  private @Nullable Boolean sampleIsText;

  private DamagedFiles(byte[] sample, UnaryOperator<byte[]> packing, Path folder) {
    this.packing = packing;
    this.sample = sample;
    this.file = folder.resolve("damaged");
    for (int at = 1; at < sample.length; at++) {
      if (sample[at] != sample[at - 1]) {
        landmarks.add(at);
      }
    }
  }

  /**
   * Reads damaged copies of a sample through {@link Sheet}.
   *
   * @param folder for the copy that is being read
   * @param copies how many to try, unless {@code fuzz.copies} is set
   */
  public static void check(byte[] sample, Path folder, int copies, KeepsRows keeps) {
    checkInside(sample, UnaryOperator.identity(), folder, copies, keeps);
  }

  /** Damages one part of a file before it is packed, so that the file's checksums are right. */
  public static void checkInside(
      byte[] sample, UnaryOperator<byte[]> packing, Path folder, int copies, KeepsRows keeps) {
    int count = Integer.getInteger("fuzz.copies", copies);
    AtomicReference<String> current = new AtomicReference<>("the whole sample");
    assertTimeoutPreemptively(
        Duration.ofSeconds(120 + count / 10),
        () -> new DamagedFiles(sample, packing, folder).checkCopies(count, keeps, current),
        () -> "Reading did not end: " + current.get());
  }

  private void checkCopies(int count, KeepsRows keeps, AtomicReference<String> current)
      throws IOException {
    int rows = read(new Copy(current.get(), sample, false)).rows().orElse(0);
    assertThat(rows).as("rows of the whole sample").isPositive();
    // The first reading also loaded classes.
    long allowed = MOST_ALLOCATED + 10 * read(new Copy(current.get(), sample, false)).allocated();
    int refused = 0;
    for (int index = 0; index < count; index++) {
      Copy copy = nextCopy();
      current.set("seed %s, copy %s, %s".formatted(SEED, index, copy.damage()));
      Reading reading = read(new Copy(current.get(), copy.content(), copy.truncated()));
      assertThat(reading.allocated()).as("bytes allocated: %s", current).isLessThan(allowed);
      assertThat(reading.work()).as("processor time: %s", current).isLessThan(MOST_WORK);
      if (keeps == KeepsRows.ALWAYS || (keeps == KeepsRows.IF_TRUNCATED && copy.truncated())) {
        assertThat(reading.rows().orElse(rows))
            .as("rows: %s", current)
            .isGreaterThanOrEqualTo(rows);
      }
      refused += reading.rows().isEmpty() ? 1 : 0;
    }
    assertThat(refused).as("copies that were refused").isPositive();
  }

  private Copy nextCopy() {
    byte[] content = sample.clone();
    int at = place();
    switch (random.nextInt(5)) {
      case 0 -> {
        return new Copy("cut at " + at, Arrays.copyOf(sample, at), true);
      }
      case 1 -> {
        content[at] = (byte) (content[at] ^ (1 << random.nextInt(Byte.SIZE)));
        return new Copy("a bit flipped at " + at, content, false);
      }
      case 2 -> {
        int[] places = {at, place(), place()};
        Arrays.stream(places).forEach(place -> content[place] = (byte) random.nextInt());
        return new Copy("random bytes at " + Arrays.toString(places), content, false);
      }
      default -> {
        byte[] number = extremeNumber();
        int start = random.nextBoolean() ? at : at - at % Math.min(4, number.length);
        System.arraycopy(number, 0, content, start, Math.min(number.length, sample.length - start));
        return new Copy(Arrays.toString(number) + " at " + start, content, false);
      }
    }
  }

  private int place() {
    int near = landmarks.get(random.nextInt(landmarks.size())) + random.nextInt(7) - 3;
    return random.nextInt(4) == 0
        ? random.nextInt(sample.length)
        : Math.max(0, Math.min(sample.length - 1, near));
  }

  /** A length or count at the edge of its range, of 2, 4 or 8 bytes in either order. */
  private byte[] extremeNumber() {
    int width = 2 << random.nextInt(3);
    ByteOrder order = random.nextBoolean() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    long value = EXTREMES[random.nextInt(EXTREMES.length)];
    byte[] bytes = ByteBuffer.allocate(Long.BYTES).order(order).putLong(value).array();
    int from = order.equals(ByteOrder.BIG_ENDIAN) ? Long.BYTES - width : 0;
    return Arrays.copyOfRange(bytes, from, from + width);
  }

  private Reading read(Copy copy) throws IOException {
    Files.write(file, packing.apply(copy.content()));
    long allocated = THREADS.getCurrentThreadAllocatedBytes();
    long time = THREADS.getCurrentThreadCpuTime();
    Optional<Integer> rows = countRows(copy);
    return new Reading(
        rows,
        THREADS.getCurrentThreadAllocatedBytes() - allocated,
        Duration.ofNanos(THREADS.getCurrentThreadCpuTime() - time));
  }

  /**
   * Returns empty if the copy is refused. So it does for a copy that has lost its signature and is
   * read as text, which no mapping of the sample would fit.
   */
  private Optional<Integer> countRows(Copy copy) {
    try (UnpackedFile unpacked = UnpackedFile.of(file)) {
      Sheet sheet = Sheet.open(unpacked.path(), DEFAULTS, List.of());
      int[] rows = {0};
      DataRows.all(sheet).forEach(line -> rows[0]++);
      boolean text = sheet.source() instanceof DelimitedText;
      if (sampleIsText == null) {
        sampleIsText = text;
      }
      return text && !sampleIsText ? Optional.empty() : Optional.of(rows[0]);
    } catch (Refusal refusal) {
      assertThat(refusal.detail().toString()).as(copy.damage()).isNotBlank();
      return Optional.empty();
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      throw new AssertionError("Not a refusal: " + copy.damage(), failure);
    }
  }
}

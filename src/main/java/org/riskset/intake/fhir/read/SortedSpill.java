package org.riskset.intake.fhir.read;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;
import org.riskset.format.Line;

/**
 * Sorts lines by a key in bounded memory, by merging sorted runs from a temporary file.
 *
 * <p>The file is private, and loses its name as soon as it is open, so the system frees it even if
 * the process is killed.
 */
final class SortedSpill implements AutoCloseable {
  /** A record's array and its place in a list, besides its bytes. */
  private static final int OVERHEAD_BYTES = 24;

  private static final byte[] NO_BYTES = {};
  private static final int READ_BYTES = 1 << 15;
  private static final int WRITE_BYTES = 1 << 18;
  private static final BitSet NOTHING_MERGED = new BitSet();

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);

  /** A record starts with the length of what it is sorted by: its key, 0xFF, and its order. */
  private static final Comparator<byte[]> BY_KEY =
      (a, b) -> Arrays.compare(a, Integer.BYTES, sortedEnd(a), b, Integer.BYTES, sortedEnd(b));

  /** No text in UTF-8 has this byte. */
  private static final byte SEPARATOR = (byte) 0xFF;

  /** Takes the lines in order. */
  @FunctionalInterface
  interface Visitor {
    void visit(String key, String order, Line line);
  }

  private final int memoryBytes;
  private final List<byte[]> held = new ArrayList<>();
  private final List<Long> endsOfRuns = new ArrayList<>();
  private ByteBuffer scratch = ByteBuffer.allocate(1 << 10);
  private long heldBytes;
  private long size;
  private @Nullable FileChannel file;

  SortedSpill(int memoryBytes) {
    this.memoryBytes = memoryBytes;
  }

  private static int sortedEnd(byte[] record) {
    return (int) INTS.get(record, 0);
  }

  /** Adds a line. Those with the same key are sorted by {@code order}, and then stay as added. */
  void add(String key, String order, Line line) {
    scratch.clear().position(Integer.BYTES);
    put(key);
    put(order);
    scratch.putInt(0, scratch.position());
    put(requireNonNull(line.sheet()));
    scratch.putInt(line.row());
    line.cells().forEach(this::put);
    held.add(Arrays.copyOf(scratch.array(), scratch.position()));
    size++;
    heldBytes += scratch.position() + OVERHEAD_BYTES;
    if (heldBytes > memoryBytes) {
      writeRun();
    }
  }

  long size() {
    return size;
  }

  private void put(String text) {
    byte[] bytes = text.isEmpty() ? NO_BYTES : text.getBytes(UTF_8);
    if (scratch.remaining() < bytes.length + Long.BYTES) {
      scratch = ByteBuffer.allocate(2 * (scratch.capacity() + bytes.length)).put(scratch.flip());
    }
    scratch.put(bytes).put(SEPARATOR);
  }

  private static String text(byte[] bytes, ByteBuffer record) {
    int start = record.position();
    int end = start;
    while (bytes[end] != SEPARATOR) {
      end++;
    }
    record.position(end + 1);
    return end == start ? "" : new String(bytes, start, end - start, UTF_8);
  }

  private static void pass(byte[] bytes, Visitor visitor) {
    ByteBuffer record = ByteBuffer.wrap(bytes).position(Integer.BYTES);
    String key = text(bytes, record);
    String order = text(bytes, record);
    String sheet = text(bytes, record);
    int row = record.getInt();
    List<String> cells = new ArrayList<>(Match.WIDTH);
    while (record.hasRemaining()) {
      cells.add(text(bytes, record));
    }
    visitor.visit(key, order, new Line(row, cells, List.of(), NOTHING_MERGED, false, sheet));
  }

  private void writeRun() {
    held.sort(BY_KEY);
    try {
      file = file == null ? open() : file;
      DataOutputStream out =
          new DataOutputStream(
              new BufferedOutputStream(Channels.newOutputStream(file), WRITE_BYTES));
      for (byte[] record : held) {
        out.writeInt(record.length);
        out.write(record);
      }
      out.flush();
      endsOfRuns.add(file.position());
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
    held.clear();
    heldBytes = 0;
  }

  /** Opens a file beside the server's uploads, which are on the disk meant for patient data. */
  private static FileChannel open() throws IOException {
    String folder =
        ConfigProvider.getConfig()
            .getOptionalValue("quarkus.http.body.uploads-directory", String.class)
            .filter(uploads -> Files.isDirectory(Path.of(uploads)))
            .orElse(System.getProperty("java.io.tmpdir"));
    return FileChannel.open(
        Files.createTempFile(Path.of(folder), "fhir-", ".sort"),
        StandardOpenOption.READ,
        StandardOpenOption.WRITE,
        StandardOpenOption.DELETE_ON_CLOSE);
  }

  /** Visits every line in order. It may be called again. */
  void forEach(Visitor visitor) {
    if (file == null) {
      held.sort(BY_KEY);
      held.forEach(record -> pass(record, visitor));
      return;
    }
    if (!held.isEmpty()) {
      writeRun();
    }
    try {
      merge(file, visitor);
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void merge(FileChannel channel, Visitor visitor) throws IOException {
    PriorityQueue<Run> runs =
        new PriorityQueue<>(
            Comparator.comparing((Run run) -> run.record, BY_KEY)
                .thenComparingLong(run -> run.end));
    long start = 0;
    for (long end : endsOfRuns) {
      Run run = new Run(channel, start, end);
      if (run.advance()) {
        runs.add(run);
      }
      start = end;
    }
    while (!runs.isEmpty()) {
      Run run = runs.remove();
      pass(run.record, visitor);
      if (run.advance()) {
        runs.add(run);
      }
    }
  }

  /** Reads one sorted run back. */
  private static final class Run {
    private final FileChannel channel;
    private final long end;
    private final ByteBuffer buffer = ByteBuffer.allocate(READ_BYTES).limit(0);
    private final byte[] length = new byte[Integer.BYTES];
    private long position;
    private byte[] record = new byte[0];

    Run(FileChannel channel, long start, long end) {
      this.channel = channel;
      this.position = start;
      this.end = end;
    }

    boolean advance() throws IOException {
      if (position - buffer.remaining() == end) {
        return false;
      }
      fill(length);
      record = new byte[ByteBuffer.wrap(length).getInt()];
      fill(record);
      return true;
    }

    private void fill(byte[] bytes) throws IOException {
      for (int done = 0; done < bytes.length; ) {
        if (!buffer.hasRemaining()) {
          if (channel.read(buffer.clear(), position) < 0) {
            throw new EOFException("A sorted run is cut short");
          }
          position += buffer.flip().remaining();
        }
        int count = Math.min(buffer.remaining(), bytes.length - done);
        buffer.get(bytes, done, count);
        done += count;
      }
    }
  }

  @Override
  public void close() {
    held.clear();
    try {
      if (file != null) {
        file.close();
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }
}

package org.riskset.format.sav;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.jspecify.annotations.Nullable;
import org.riskset.format.dataset.BinaryInput;

/** The slots that follow the dictionary. In a zsav file they are a series of zlib blocks. */
final class SlotStream implements AutoCloseable {
  private static final int BUFFER = 8192;

  private final BinaryInput in;
  private final @Nullable Inflater inflater;
  private final long end;
  private final byte[] packed = new byte[BUFFER];
  private final ByteBuffer ready = ByteBuffer.allocate(BUFFER).limit(0);
  private long unpacked;

  SlotStream(BinaryInput in, boolean deflated) throws IOException {
    this.in = in;
    if (deflated) {
      require(in.position() == in.int64(), "The blocks are misplaced");
      end = in.int64();
      long trailer = in.int64();
      require(
          end >= in.position() && trailer > 0 && in.position() + in.remaining() - end >= trailer,
          "The list of blocks is missing");
    } else {
      end = in.position() + in.remaining();
    }
    inflater = deflated ? new Inflater() : null;
  }

  /** Copies the next slot into an array. Returns false at the end. */
  boolean next(byte[] target, int at) throws IOException {
    while (ready.remaining() < SavVariable.SLOT) {
      ready.compact();
      boolean more = inflater == null ? copy() : inflate(inflater);
      ready.flip();
      if (!more) {
        require(!ready.hasRemaining(), "The data end within a slot");
        return false;
      }
    }
    ready.get(target, at, SavVariable.SLOT);
    return true;
  }

  private int readPacked(int most) throws IOException {
    int length = (int) Math.min(most, end - in.position());
    in.fill(packed, length);
    return length;
  }

  private boolean copy() throws IOException {
    int length = readPacked(ready.remaining());
    ready.put(packed, 0, length);
    return length > 0;
  }

  private boolean inflate(Inflater blocks) throws IOException {
    if (blocks.finished()) {
      in.seek(in.position() - blocks.getRemaining());
      blocks.reset();
    }
    if (blocks.needsInput()) {
      int length = readPacked(BUFFER);
      if (length == 0 && blocks.getBytesRead() == 0) {
        return false;
      }
      blocks.setInput(packed, 0, length);
    }
    try {
      long consumed = blocks.getBytesRead();
      int length = blocks.inflate(ready);
      require(
          length > 0 || blocks.getBytesRead() > consumed || blocks.finished(),
          "A block is incomplete");
      unpacked += length;
    } catch (DataFormatException failure) {
      throw new IOException("A block is not zlib", failure);
    }
    in.checkUnpacked(unpacked);
    return true;
  }

  @Override
  public void close() {
    if (inflater != null) {
      inflater.end();
    }
  }
}

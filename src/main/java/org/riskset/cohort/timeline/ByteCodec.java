package org.riskset.cohort.timeline;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Writes numbers and strings to bytes, and reads them back in the same order. */
public final class ByteCodec {
  private ByteBuffer buffer;

  public ByteCodec() {
    this(new byte[1 << 16]);
  }

  public ByteCodec(byte[] content) {
    buffer = ByteBuffer.wrap(content).order(ByteOrder.LITTLE_ENDIAN);
  }

  public void put(long number) {
    room(Long.BYTES).putLong(number);
  }

  public void put(@Nullable String text) {
    byte[] bytes = text == null ? new byte[0] : text.getBytes(UTF_8);
    room(Integer.BYTES + bytes.length).putInt(text == null ? -1 : bytes.length).put(bytes);
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer =
          ByteBuffer.allocate(2 * buffer.capacity() + bytes)
              .order(buffer.order())
              .put(buffer.flip());
    }
    return buffer;
  }

  public byte[] bytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  public long number() {
    return buffer.getLong();
  }

  public @Nullable String text() {
    int length = buffer.getInt();
    if (length < 0) {
      return null;
    }
    buffer.position(buffer.position() + length);
    return new String(buffer.array(), buffer.position() - length, length, UTF_8);
  }
}

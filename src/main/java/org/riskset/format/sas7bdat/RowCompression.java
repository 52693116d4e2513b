package org.riskset.format.sas7bdat;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.BufferOverflowException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;

/** The values of SAS's COMPRESS option. Each row is compressed on its own. */
enum RowCompression {
  NONE,
  /** Run-length encoding. */
  CHAR,
  /** Ross data compression: runs, and copies of earlier bytes. */
  BINARY;

  /** Expands a row, which must fill {@code row} exactly. */
  void expand(byte[] packed, byte[] row) throws IOException {
    ByteBuffer in = ByteBuffer.wrap(packed);
    ByteBuffer out = ByteBuffer.wrap(row);
    try {
      while (in.hasRemaining()) {
        if (this == BINARY) {
          expandGroup(in, out);
        } else {
          expandRun(in, out);
        }
      }
    } catch (BufferUnderflowException | BufferOverflowException failure) {
      throw new IOException("A compressed row is too long or incomplete", failure);
    }
    require(!out.hasRemaining(), "A compressed row is too short");
  }

  /** A control byte has a command in its high half, and a part of a length in its low half. */
  private static void expandRun(ByteBuffer in, ByteBuffer out) throws IOException {
    int control = next(in);
    int low = control & 0xF;
    switch (control >> 4) {
      case 0, 1 -> copy(in, out, 64 + 256 * control + next(in));
      case 2 -> copy(in, out, 96 + low);
      case 4 -> repeat(out, 18 + 256 * low + next(in), next(in));
      case 5 -> repeat(out, 17 + 256 * low + next(in), '@');
      case 6 -> repeat(out, 17 + 256 * low + next(in), ' ');
      case 7 -> repeat(out, 17 + 256 * low + next(in), 0);
      case 8, 9, 10, 11 -> copy(in, out, 1 + control - 0x80);
      case 12 -> repeat(out, 3 + low, next(in));
      case 13 -> repeat(out, 2 + low, '@');
      case 14 -> repeat(out, 2 + low, ' ');
      case 15 -> repeat(out, 2 + low, 0);
      default -> throw new IOException("A command is unknown");
    }
  }

  /** Sixteen bits say which of the next sixteen items are commands. The others are plain bytes. */
  private static void expandGroup(ByteBuffer in, ByteBuffer out) throws IOException {
    int commands = in.getShort();
    for (int bit = 0x8000; bit != 0 && in.hasRemaining(); bit >>= 1) {
      if ((commands & bit) == 0) {
        out.put(in.get());
        continue;
      }
      int control = next(in);
      int low = control & 0xF;
      switch (control >> 4) {
        case 0 -> repeat(out, 3 + low, next(in));
        case 1 -> repeat(out, 19 + low + 16 * next(in), next(in));
        case 2 -> copyEarlier(out, 3 + low + 16 * next(in), 16 + next(in));
        default -> copyEarlier(out, 3 + low + 16 * next(in), control >> 4);
      }
    }
  }

  private static int next(ByteBuffer in) {
    return Byte.toUnsignedInt(in.get());
  }

  private static void copy(ByteBuffer in, ByteBuffer out, int length) {
    for (int i = 0; i < length; i++) {
      out.put(in.get());
    }
  }

  private static void repeat(ByteBuffer out, int length, int value) {
    for (int i = 0; i < length; i++) {
      out.put((byte) value);
    }
  }

  private static void copyEarlier(ByteBuffer out, int distance, int length) throws IOException {
    require(distance <= out.position(), "A copy starts before the row");
    for (int i = 0; i < length; i++) {
      out.put(out.get(out.position() - distance));
    }
  }
}

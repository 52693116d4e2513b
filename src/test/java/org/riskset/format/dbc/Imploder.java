package org.riskset.format.dbc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;

/** Compresses in PKWARE's DCL format, taking the longest earlier match at each step. */
public final class Imploder {
  private static final int[] LEAST = {3, 2, 4, 5, 6, 7, 8, 9, 10, 12, 16, 24, 40, 72, 136, 264};
  private static final int LONGEST = 518;

  private final BitSet bits = new BitSet();
  private int count;

  private Imploder() {}

  /** Compresses a dBase table as DATASUS does. */
  public static byte[] dbc(byte[] dbf) {
    int header = ByteBuffer.wrap(dbf).order(ByteOrder.LITTLE_ENDIAN).getShort(8);
    byte[] body = implode(Arrays.copyOfRange(dbf, header, dbf.length), false, 6);
    return ByteBuffer.allocate(header + 4 + body.length)
        .put(dbf, 0, header)
        .putInt(0)
        .put(body)
        .array();
  }

  static byte[] implode(byte[] data, boolean codedLiterals, int lowBits) {
    Imploder out = new Imploder();
    out.put(codedLiterals ? 1 : 0, 8);
    out.put(lowBits, 8);
    for (int at = 0; at < data.length; ) {
      int length = 1;
      int distance = 0;
      for (int back = 1; back <= Math.min(at, 64 << lowBits); back++) {
        int same = 0;
        while (same < LONGEST
            && at + same < data.length
            && data[at + same] == data[at + same - back]) {
          same++;
        }
        if (same > length && (same > 2 || back <= 256)) {
          length = same;
          distance = back;
        }
      }
      if (distance == 0) {
        out.putLiteral(Byte.toUnsignedInt(data[at]), codedLiterals);
      } else {
        int low = length == 2 ? 2 : lowBits;
        out.putLength(length);
        out.put(PrefixCode.DISTANCES, (distance - 1) >> low);
        out.put(distance - 1, low);
      }
      at += length;
    }
    out.putLength(LONGEST + 1);
    return Arrays.copyOf(out.bits.toByteArray(), (out.count + 7) / 8);
  }

  private void putLiteral(int value, boolean coded) {
    put(0, 1);
    if (coded) {
      put(PrefixCode.LITERALS, value);
    } else {
      put(value, 8);
    }
  }

  private void putLength(int length) {
    int symbol = LEAST.length - 1;
    while (length < 4 ? LEAST[symbol] != length : LEAST[symbol] > length) {
      symbol--;
    }
    put(1, 1);
    put(PrefixCode.LENGTHS, symbol);
    put(length - LEAST[symbol], Math.max(0, symbol - 7));
  }

  private void put(PrefixCode code, int symbol) {
    int pattern = 0;
    while (code.symbol(pattern) != symbol) {
      pattern++;
    }
    put(pattern, code.length(symbol));
  }

  private void put(int value, int width) {
    for (int bit = 0; bit < width; bit++) {
      bits.set(count++, (value >> bit & 1) == 1);
    }
  }
}

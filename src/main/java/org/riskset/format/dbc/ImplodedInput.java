package org.riskset.format.dbc;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import org.riskset.format.file.UnpackedSize;

/**
 * Decompresses the "implode" format of PKWARE's Data Compression Library, as Ben Rudiak-Gould
 * described it. Two bytes say whether literals are coded, and how many low bits a distance has.
 * Each item after them is a 0 bit and a literal, or a 1 bit, a length and a distance, which repeats
 * earlier output. A length of 519 ends the data.
 */
final class ImplodedInput extends InputStream {
  private static final int WINDOW = 4096;
  private static final int END = 519;

  /** Each length symbol's least length, and the number of bits that are added to it. */
  private static final int[] LEAST_LENGTH = {
    3, 2, 4, 5, 6, 7, 8, 9, 10, 12, 16, 24, 40, 72, 136, 264
  };

  private static final int[] ADDED_BITS = {0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 3, 4, 5, 6, 7, 8};

  private final InputStream in;
  private final long limit;
  private final byte[] window = new byte[WINDOW];
  private final byte[] input = new byte[WINDOW];
  private int inputAt;
  private int inputEnd;
  private int bits;
  private int bitCount;
  private boolean codedLiterals;

  /** 0 until the first two bytes have been read. */
  private int lowDistanceBits;

  private long written;
  private int distance;
  private int leftToRepeat;
  private boolean ended;

  /** Refuses data that decompress to more than {@code limit} bytes. */
  ImplodedInput(InputStream in, long limit) {
    this.in = in;
    this.limit = limit;
  }

  static boolean isStart(int first, int second) {
    return (first == 0 || first == 1) && second >= 4 && second <= 6;
  }

  @Override
  public int read() throws IOException {
    if (lowDistanceBits == 0) {
      readStart();
    }
    if (leftToRepeat == 0 && !ended) {
      if (take(1) == 0) {
        return write(codedLiterals ? decode(PrefixCode.LITERALS) : take(Byte.SIZE));
      }
      readRepeat();
    }
    if (ended) {
      return -1;
    }
    leftToRepeat--;
    return write(Byte.toUnsignedInt(window[(int) (written - distance) & (WINDOW - 1)]));
  }

  /** Unlike the inherited method, it reports a fault that follows the first byte. */
  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = 0;
    for (int next; count < length && (next = read()) >= 0; count++) {
      buffer[offset + count] = (byte) next;
    }
    return count == 0 && length > 0 ? -1 : count;
  }

  private void readStart() throws IOException {
    int literals = take(Byte.SIZE);
    lowDistanceBits = take(Byte.SIZE);
    if (!isStart(literals, lowDistanceBits)) {
      throw new IOException("The data are not imploded");
    }
    codedLiterals = literals == 1;
  }

  private void readRepeat() throws IOException {
    int symbol = decode(PrefixCode.LENGTHS);
    leftToRepeat = LEAST_LENGTH[symbol] + take(ADDED_BITS[symbol]);
    ended = leftToRepeat == END;
    if (!ended) {
      int low = leftToRepeat == 2 ? 2 : lowDistanceBits;
      distance = (decode(PrefixCode.DISTANCES) << low) + take(low) + 1;
      if (distance > written) {
        throw new IOException("A repeat starts before the data");
      }
    }
  }

  private int write(int value) {
    if (written == limit) {
      throw UnpackedSize.exceeded();
    }
    window[(int) written++ & (WINDOW - 1)] = (byte) value;
    return value;
  }

  private int decode(PrefixCode code) throws IOException {
    fill();
    int symbol = code.symbol(bits);
    var unused = take(code.length(symbol));
    return symbol;
  }

  private int take(int count) throws IOException {
    fill();
    if (count > bitCount) {
      throw new EOFException("The data end before their end mark");
    }
    int value = bits & ((1 << count) - 1);
    bits >>>= count;
    bitCount -= count;
    return value;
  }

  /** Reads enough bits for the longest code, or all that are left. */
  private void fill() throws IOException {
    while (bitCount < PrefixCode.LONGEST) {
      if (inputAt == inputEnd) {
        inputAt = 0;
        inputEnd = in.readNBytes(input, 0, input.length);
        if (inputEnd == 0) {
          return;
        }
      }
      bits |= Byte.toUnsignedInt(input[inputAt++]) << bitCount;
      bitCount += Byte.SIZE;
    }
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}

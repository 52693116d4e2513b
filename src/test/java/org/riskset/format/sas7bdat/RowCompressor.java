package org.riskset.format.sas7bdat;

import java.nio.ByteOrder;
import java.util.Arrays;
import org.riskset.format.dataset.Bytes;

/** Compresses a row in each of SAS's two ways. */
final class RowCompressor {
  private RowCompressor() {}

  private static int run(byte[] row, int at) {
    int end = at;
    while (end < row.length && row[end] == row[at]) {
      end++;
    }
    return Math.min(end - at, 4096);
  }

  static byte[] runLength(byte[] row) {
    Bytes out = new Bytes(ByteOrder.BIG_ENDIAN);
    for (int at = 0, length; at < row.length; at += length) {
      length = run(row, at);
      int usual = "@ \0".indexOf(row[at]);
      if (length < 3) {
        while (at + length < row.length && run(row, at + length) < 3) {
          length++;
        }
        out.ints(length > 64 ? 2 : 1, length > 64 ? length - 64L : 0x80L + length - 1)
            .add(Arrays.copyOfRange(row, at, at + length));
      } else if (usual >= 0) {
        out.ints(
            length > 17 ? 2 : 1,
            length > 17
                ? 0x5000L + 0x1000L * usual + length - 17
                : 0xD0L + 0x10L * usual + length - 2);
      } else {
        out.ints(length > 18 ? 2 : 1, length > 18 ? 0x4000L + length - 18 : 0xC0L + length - 3)
            .ints(1, row[at]);
      }
    }
    return out.toArray();
  }

  static byte[] ross(byte[] row) {
    Bytes out = new Bytes(ByteOrder.BIG_ENDIAN);
    for (int at = 0; at < row.length; ) {
      Bytes items = new Bytes(ByteOrder.BIG_ENDIAN);
      int commands = 0;
      for (int bit = 0x8000; bit != 0 && at < row.length; bit >>= 1) {
        int length = item(row, at, items);
        commands |= length > 1 ? bit : 0;
        at += length;
      }
      out.ints(2, commands).add(items.toArray());
    }
    return out.toArray();
  }

  /** Writes one item, and returns the bytes that it stands for. */
  private static int item(byte[] row, int at, Bytes out) {
    int run = run(row, at);
    if (run > 18) {
      out.ints(1, 0x10L + (run - 19) % 16, (run - 19) / 16, row[at]);
      return run;
    }
    if (run > 2) {
      out.ints(1, run - 3L, row[at]);
      return run;
    }
    for (int back = Math.min(at, 200); back >= 3; back--) {
      int most = Math.min(back, row.length - at);
      int same = Arrays.mismatch(row, at, at + most, row, at - back, at - back + most);
      int length = same < 0 ? most : same;
      if (length > 2) {
        out.ints(1, 16L * (length > 15 ? 2 : length) + (back - 3) % 16, (back - 3) / 16)
            .ints(length > 15 ? 1 : 0, length - 16L);
        return length;
      }
    }
    out.ints(1, row[at]);
    return 1;
  }
}

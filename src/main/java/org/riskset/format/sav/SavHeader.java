package org.riskset.format.sav;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import org.riskset.format.dataset.BinaryInput;

/**
 * The first record of a system file.
 *
 * @param weightSlot the weight variable's first slot, counted from 1; or 0
 * @param cases their number; 0 or less if the writer did not know it
 * @param bias what bytecode compression adds to a small whole number
 */
record SavHeader(Compression compression, int weightSlot, int cases, double bias) {
  private static final int LAYOUT_AT = 64;
  private static final int LENGTH = 176;

  /** In the order of their codes. */
  enum Compression {
    NONE,
    BYTECODE,
    ZLIB
  }

  /** The layout code is 2 or 3, which shows the byte order. */
  static ByteOrder order(Path file) throws IOException {
    return BinaryInput.start(file, LENGTH).startsWith("\0", LAYOUT_AT)
        ? ByteOrder.BIG_ENDIAN
        : ByteOrder.LITTLE_ENDIAN;
  }

  static SavHeader read(BinaryInput in) throws IOException {
    in.seek(LAYOUT_AT);
    int layout = in.int32();
    require(layout == 2 || layout == 3, "The layout is unknown");
    in.skip(Integer.BYTES); // The slots of a case, which some writers get wrong.
    int compression = in.int32();
    require(compression >= 0 && compression <= 2, "The compression is unknown");
    SavHeader header =
        new SavHeader(Compression.values()[compression], in.int32(), in.int32(), in.float64());
    in.seek(LENGTH);
    return header;
  }
}

package org.riskset.format.sas7bdat;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;

/**
 * One page. It has pointers to its subheaders, then any rows that are stored as they are, and the
 * subheaders at its end. A subheader is a part of the dictionary, or a row of a compressed file.
 */
final class SasPage {
  private static final int WITH_DELETED_ROWS = 0x80;
  private static final int ONLY_ROWS = 0x100;
  private static final int SUBHEADERS_AND_ROWS = 0x200;
  private static final int AMENDMENTS = 0x400;

  /** The pages on which a compressed file lists its other pages. */
  private static final int DIRECTORY = 0x9000;

  /**
   * A pointer to a subheader.
   *
   * @param state how the subheader is stored: one of the constants
   * @param variable whether subheaders of its kind vary in length, as rows do
   */
  record Pointer(long offset, long length, int state, boolean variable) {
    static final int PLAIN = 0;
    static final int MOVED_PLAIN = 2;

    /**
     * The row has outgrown its place. The offset and length give its new page and pointer, from 1.
     */
    static final int FORWARDED = 3;

    static final int COMPRESSED = 4;
    static final int DELETED = 5;
    static final int MOVED_COMPRESSED = 6;
  }

  private final BinaryInput in;
  private final SasHeader header;
  private final long start;
  private final long unused;
  private final int type;
  private final int blocks;
  private final int pointers;

  SasPage(BinaryInput in, SasHeader header, long index) throws IOException {
    require(index >= 0 && index < header.pages(), "A page is missing");
    this.in = in;
    this.header = header;
    start = header.length() + index * header.pageLength();
    in.seek(start + 3L * header.word());
    unused = header.readWord(in);
    int declared = in.unsignedShort();
    type = (declared & DIRECTORY) == 0 ? declared : DIRECTORY;
    blocks = in.unsignedShort();
    pointers = (type & (ONLY_ROWS | DIRECTORY)) == 0 ? in.unsignedShort() : 0;
    require(pointerOffset(pointers) <= header.pageLength(), "A page has too many pointers");
  }

  private long pointerOffset(long index) {
    return 8 + header.word() * (4 + 3 * index);
  }

  Pointer pointer(long index) throws IOException {
    require(index >= 0 && index < pointers, "A pointer is missing");
    in.seek(start + pointerOffset(index));
    return new Pointer(
        header.readWord(in), header.readWord(in), in.unsignedByte(), in.unsignedByte() != 0);
  }

  List<Pointer> pointers() throws IOException {
    List<Pointer> all = new ArrayList<>();
    while (all.size() < pointers) {
      all.add(pointer(all.size()));
    }
    return all;
  }

  byte[] bytes(long offset, long length) throws IOException {
    require(
        offset >= 0 && length >= 0 && length <= header.pageLength() - offset,
        "A part lies outside its page");
    in.seek(start + offset);
    return in.bytes(length);
  }

  boolean amends() {
    return (type & AMENDMENTS) != 0;
  }

  /** The number of rows that are stored outside subheaders, deleted ones included. */
  int rows() {
    return (type & (ONLY_ROWS | SUBHEADERS_AND_ROWS)) == 0 ? 0 : Math.max(0, blocks - pointers);
  }

  long firstRowOffset() throws IOException {
    long offset = pointerOffset(pointers);
    if (offset % Long.BYTES == 0) {
      return offset;
    }
    byte[] gap = bytes(offset, Integer.BYTES);
    boolean padding =
        Arrays.equals(gap, new byte[4]) || Arrays.equals(gap, "    ".getBytes(US_ASCII));
    return header.unaligned() && !padding ? offset : offset + Integer.BYTES;
  }

  /** Returns a bit for each row, the highest first, that is set if it is deleted. */
  byte[] deletedFlags(int rowLength) throws IOException {
    int length = (rows() + Byte.SIZE - 1) / Byte.SIZE;
    return (type & WITH_DELETED_ROWS) == 0 || length == 0
        ? new byte[length]
        : bytes(firstRowOffset() + (long) rows() * rowLength + unused, length);
  }
}

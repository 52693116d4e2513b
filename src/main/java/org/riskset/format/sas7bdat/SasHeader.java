package org.riskset.format.sas7bdat;

import static java.util.Map.entry;
import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.format.dataset.BinaryInput;

/**
 * The start of a file. Pages of equal length follow it.
 *
 * @param word the bytes of an offset or a count: 4 or 8
 * @param unaligned whether it may be from Stat/Transfer, which does not always align a page's rows
 */
record SasHeader(
    ByteOrder order,
    int word,
    int length,
    int pageLength,
    long pages,
    @Nullable Charset charset,
    boolean unaligned) {
  private static final int SHORTEST = 1024;
  private static final int LONGEST_PAGE = 16 << 20;

  private static final Map<Integer, String> ENCODINGS =
      Map.ofEntries(
          entry(20, "UTF-8"),
          entry(29, "ISO-8859-1"),
          entry(30, "ISO-8859-2"),
          entry(33, "ISO-8859-5"),
          entry(35, "ISO-8859-7"),
          entry(40, "ISO-8859-15"),
          entry(43, "IBM437"),
          entry(44, "IBM850"),
          entry(60, "windows-1250"),
          entry(61, "windows-1251"),
          entry(62, "windows-1252"),
          entry(63, "windows-1253"),
          entry(64, "windows-1254"),
          entry(65, "windows-1255"),
          entry(66, "windows-1256"),
          entry(67, "windows-1257"),
          entry(123, "Big5"),
          entry(125, "GBK"),
          entry(134, "EUC-JP"),
          entry(138, "Shift_JIS"),
          entry(140, "EUC-KR"));

  static SasHeader read(Path file) throws IOException {
    String start = BinaryInput.start(file, SHORTEST);
    require(start.length() == SHORTEST, "The header is incomplete");
    int word = start.charAt(32) == '3' ? Long.BYTES : Integer.BYTES;
    ByteOrder order = start.charAt(37) == 0 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
    String encoding = ENCODINGS.get((int) start.charAt(70));
    try (BinaryInput in = new BinaryInput(file, order)) {
      long size = in.remaining();
      in.seek(start.charAt(35) == '3' ? 200 : 196);
      int length = in.int32();
      int pageLength = in.int32();
      long pages = word == Long.BYTES ? in.int64() : in.int32();
      require(
          length >= SHORTEST && pageLength >= SHORTEST && pageLength <= LONGEST_PAGE,
          "A length is out of range");
      require(pages > 0 && pages <= (size - length) / pageLength, "The pages end early");
      in.skip(Long.BYTES);
      boolean unaligned = in.text(8).bytes().endsWith(".0000M0");
      return new SasHeader(
          order,
          word,
          length,
          pageLength,
          pages,
          encoding == null ? null : Charset.forName(encoding),
          unaligned);
    }
  }

  long readWord(BinaryInput in) throws IOException {
    return word == Long.BYTES ? in.int64() : in.int32();
  }
}

package org.riskset.format.xpt;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.riskset.base.Refusal;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Contents;
import org.riskset.format.dataset.DictionarySize;
import org.riskset.format.dataset.RawText;

/**
 * Finds the data sets of a transport file. The file is a series of 80-byte records, and each part
 * starts with a header record and is padded with spaces to a whole number of records.
 */
final class XptLibrary {
  static final int RECORD = 80;
  static final String HEADER = "HEADER RECORD*******";

  private static final int MOST_MEMBERS = 100;

  /** Where a header record's numbers start. */
  private static final int NUMBERS = 48;

  private final BinaryInput in;
  private final DictionarySize size = new DictionarySize();
  private final boolean version8;

  private XptLibrary(BinaryInput in) throws IOException {
    this.in = in;
    require(in.remaining() % RECORD == 0, "The last record is incomplete");
    version8 = comesNext("LIBV8");
    in.skip(3L * RECORD);
  }

  static List<Contents> read(Path file) throws IOException {
    try (BinaryInput in = new BinaryInput(file, ByteOrder.BIG_ENDIAN)) {
      XptLibrary library = new XptLibrary(in);
      List<Contents> members = new ArrayList<>();
      do {
        if (members.size() == MOST_MEMBERS) {
          throw Refusal.tooLarge(
              "A transport file has at most %s data sets. Export only those to import.",
              MOST_MEMBERS);
        }
        members.add(library.readMember());
      } while (in.remaining() > 0);
      return members;
    }
  }

  private Contents readMember() throws IOException {
    int namestrLength = number(header("MEMB").substring(26));
    require(namestrLength == 140 || namestrLength == 136, "A NAMESTR has an unknown length");
    header("DSC");
    RawText name = RawText.of(in.bytes(2L * RECORD), 8, version8 ? 32 : 8);
    int count = number(header("NAM").substring(0, 10));
    require(count > 0, "There are no variables");
    DictionarySize.checkVariables(count);
    List<XptField> fields = new ArrayList<>();
    while (fields.size() < count) {
      fields.add(XptField.parse(in.bytes(namestrLength), version8));
      size.addEntry(fields.get(fields.size() - 1).width());
    }
    skipPadding();
    if (comesNext("LABELV")) {
      readLongLabels(fields);
    }
    // Only version 8 counts its cases, and not every writer fills the count in.
    String declared = header("OBS").substring(0, 15);
    long start = in.position();
    long cases =
        countCases(
            fields.stream().mapToInt(XptField::width).sum(), version8 ? number(declared) : 0);
    return new Contents(
        name,
        fields.stream().map(XptField::declared).toList(),
        null,
        -1,
        in.order(),
        input -> new XptCases(input, fields, start, cases));
  }

  private boolean comesNext(String kind) throws IOException {
    long position = in.position();
    boolean found = in.accept(HEADER) && in.accept(kind);
    in.seek(position);
    return found;
  }

  /** Reads a header record, and returns its numbers. */
  private String header(String kind) throws IOException {
    require(comesNext(kind), "A header record is missing");
    return new String(in.bytes(RECORD), ISO_8859_1).substring(NUMBERS);
  }

  private static int number(String digits) throws IOException {
    try {
      return digits.isBlank() ? 0 : Integer.parseInt(digits.trim());
    } catch (NumberFormatException malformed) {
      throw new IOException("A count is not a number", malformed);
    }
  }

  private void skipPadding() throws IOException {
    in.skip(in.remaining() % RECORD);
  }

  private void readLongLabels(List<XptField> fields) throws IOException {
    boolean withFormats = comesNext("LABELV9");
    header("LABELV");
    while (!atEndOfLabels()) {
      int index = in.unsignedShort() - 1;
      require(index >= 0 && index < fields.size(), "A label belongs to no variable");
      int nameLength = in.unsignedShort();
      int labelLength = in.unsignedShort();
      int formatLength = withFormats ? in.unsignedShort() : 0;
      int informatLength = withFormats ? in.unsignedShort() : 0;
      in.skip(nameLength);
      fields.set(
          index,
          fields
              .get(index)
              .lengthened(size.counted(in.text(labelLength)), size.counted(in.text(formatLength))));
      in.skip(informatLength);
    }
    skipPadding();
  }

  private boolean atEndOfLabels() throws IOException {
    long position = in.position();
    boolean padding = new String(in.bytes(in.remaining() % RECORD), ISO_8859_1).trim().isEmpty();
    boolean end = padding && comesNext("OBS");
    in.seek(position);
    return end;
  }

  /**
   * Moves to the next member, and counts the cases before it. Spaces within the last record are
   * padding, even if they are as wide as a case: a missing number is not stored as spaces.
   */
  private long countCases(int width, int declared) throws IOException {
    long start = in.position();
    while (in.remaining() > 0 && !comesNext("MEMB")) {
      require(!comesNext("DSC"), "A member has lost its header");
      in.skip(RECORD);
    }
    long length = in.position() - start;
    int tail = (int) Math.min(length, RECORD - 1);
    in.seek(start + length - tail);
    byte[] last = in.bytes(tail);
    int padding = 0;
    while (padding < tail && last[tail - 1 - padding] == ' ') {
      padding++;
    }
    long cases = Math.max(declared, (length - padding + width - 1) / width);
    require(cases * width <= length, "The cases end early");
    return cases;
  }
}

package org.riskset.format.sav;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.DictionarySize;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.ValueLabels;

/** The extension records. They depend on each other, so they are read after all are located. */
final class SavExtensions {
  private static final int MACHINE_INTEGERS = 3;
  private static final int MACHINE_FLOATS = 4;
  private static final int LONG_NAMES = 13;
  private static final int VERY_LONG_STRINGS = 14;
  private static final int ENCODING = 20;
  private static final int LONG_STRING_LABELS = 21;
  private static final int LONG_STRING_MISSING = 22;

  private static final int IEEE_754 = 1;

  /** A very long string has one segment for each 252 bytes, though a segment holds 255. */
  private static final int BYTES_A_SEGMENT = 252;

  private static final Pattern PAIR = Pattern.compile("(?<![^\t\0])([^=\t\0]++)=([^\t\0]*+)");
  private static final Map<Integer, String> CODE_PAGES =
      Map.of(
          65001,
          "UTF-8",
          28591,
          "ISO-8859-1",
          28592,
          "ISO-8859-2",
          28605,
          "ISO-8859-15",
          10000,
          "x-MacRoman");

  private record Extent(int subtype, long start, long length) {}

  private final BinaryInput in;
  private final DictionarySize size;
  private final List<Extent> extents = new ArrayList<>();

  SavExtensions(BinaryInput in, DictionarySize size) {
    this.in = in;
    this.size = size;
  }

  /** Notes where the record at hand lies, and moves past it. */
  void locate() throws IOException {
    int subtype = in.int32();
    long length = (long) in.int32() * in.int32();
    size.addEntry(
        subtype == LONG_NAMES || subtype == VERY_LONG_STRINGS
            ? (int) Math.min(length, in.remaining())
            : 0);
    extents.add(new Extent(subtype, in.position(), length));
    in.skip(length);
  }

  private List<Extent> all(int subtype) {
    return extents.stream().filter(extent -> extent.subtype() == subtype).toList();
  }

  /** Completes the variables, and returns them without the further segments of long strings. */
  List<SavVariable> applyTo(List<SavVariable> records) throws IOException {
    List<SavVariable> variables = withoutSegments(records);
    Map<String, String> longNames = pairs(LONG_NAMES);
    Map<String, SavVariable> byName = new HashMap<>();
    for (SavVariable variable : variables) {
      variable.name =
          new RawText(longNames.getOrDefault(key(variable.shortName), variable.shortName.bytes()));
      byName.putIfAbsent(key(variable.shortName), variable);
      byName.put(key(variable.name), variable);
    }
    for (Extent extent : extents) {
      if (extent.subtype() == LONG_STRING_LABELS || extent.subtype() == LONG_STRING_MISSING) {
        readLongStrings(extent, byName);
      }
    }
    return variables;
  }

  private static String key(RawText name) {
    return name.bytes().toUpperCase(Locale.ROOT);
  }

  /** Reads the records that list NAME=value. */
  private Map<String, String> pairs(int subtype) throws IOException {
    Map<String, String> pairs = new HashMap<>();
    for (Extent extent : all(subtype)) {
      in.seek(extent.start());
      for (Matcher pair = PAIR.matcher(new String(in.bytes(extent.length()), ISO_8859_1));
          pair.find(); ) {
        size.addEntry(0);
        pairs.put(key(new RawText(pair.group(1).trim())), pair.group(2).trim());
      }
    }
    return pairs;
  }

  private List<SavVariable> withoutSegments(List<SavVariable> records) throws IOException {
    Map<String, String> widths = pairs(VERY_LONG_STRINGS);
    List<SavVariable> variables = new ArrayList<>();
    for (int index = 0; index < records.size(); ) {
      SavVariable variable = records.get(index);
      String width = widths.remove(key(variable.shortName));
      variables.add(variable);
      index += width == null ? 1 : join(records.subList(index, records.size()), width);
    }
    return variables;
  }

  /** Widens the first record to take in its segments, and returns their number. */
  private static int join(List<SavVariable> records, String declaredWidth) throws IOException {
    require(declaredWidth.matches("\\d{1,5}"), "A width is not a number");
    int width = Integer.parseInt(declaredWidth);
    int segments = (width + BYTES_A_SEGMENT - 1) / BYTES_A_SEGMENT;
    if (width <= SavVariable.WIDEST_SEGMENT) {
      return 1;
    }
    require(segments <= records.size(), "A string lacks segments");
    for (int segment = 0; segment < segments; segment++) {
      int needed = Math.min(BYTES_A_SEGMENT, width - segment * BYTES_A_SEGMENT);
      require(records.get(segment).width >= needed, "A segment is too narrow");
    }
    records.get(0).width = width;
    return segments;
  }

  /** Reads the value labels or the missing values of strings that are wider than one slot. */
  private void readLongStrings(Extent extent, Map<String, SavVariable> byName) throws IOException {
    in.seek(extent.start());
    long end = extent.start() + extent.length();
    while (in.position() < end) {
      SavVariable variable = byName.get(key(in.text(in.int32())));
      if (variable == null) {
        throw new IOException("A record names no variable");
      }
      size.addEntry(0);
      if (extent.subtype() == LONG_STRING_LABELS) {
        variable.valueLabels.add(readLabels());
      } else {
        readMissing(variable);
      }
    }
    require(in.position() == end, "A record is longer than it says");
  }

  private ValueLabels readLabels() throws IOException {
    ValueLabels labels = new ValueLabels(size);
    in.skip(Integer.BYTES); // The variable's width.
    for (int left = in.int32(); left > 0; left--) {
      labels.add(Double.NaN, in.text(in.int32()), in.text(in.int32()));
    }
    return labels;
  }

  private void readMissing(SavVariable variable) throws IOException {
    int count = in.unsignedByte();
    int length = in.int32();
    require(variable.missingTexts.size() + count <= 3, "There are too many missing values");
    for (int index = 0; index < count; index++) {
      // Old versions of PSPP repeat the length before each value.
      if (index > 0 && in.int32() != length) {
        in.seek(in.position() - Integer.BYTES);
      }
      variable.missingTexts.add(size.counted(in.text(length)));
    }
  }

  /** Moves to the first record of a subtype, if there is one. */
  private Optional<Extent> find(int subtype) throws IOException {
    Optional<Extent> extent = all(subtype).stream().findFirst();
    if (extent.isPresent()) {
      in.seek(extent.get().start());
    }
    return extent;
  }

  double systemMissing() throws IOException {
    if (find(MACHINE_INTEGERS).isPresent()) {
      in.skip(4L * Integer.BYTES);
      if (in.int32() > IEEE_754) {
        throw SavFormat.fromMainframe();
      }
    }
    return find(MACHINE_FLOATS).isPresent() ? in.float64() : -Double.MAX_VALUE;
  }

  /** Old versions of SPSS give a code page of 2 or 3 whatever the encoding, and that is none. */
  @Nullable Charset charset() throws IOException {
    Optional<Extent> record = find(ENCODING);
    Charset named = record.isEmpty() ? null : named(in.text(record.get().length()).bytes());
    if (named != null || find(MACHINE_INTEGERS).isEmpty()) {
      return named;
    }
    in.skip(7L * Integer.BYTES);
    int page = in.int32();
    return named(CODE_PAGES.getOrDefault(page, "cp" + page));
  }

  private static @Nullable Charset named(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException unknown) {
      return null;
    }
  }
}

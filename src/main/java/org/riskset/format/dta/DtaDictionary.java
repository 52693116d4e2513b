package org.riskset.format.dta;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Contents;
import org.riskset.format.dataset.DictionarySize;
import org.riskset.format.dataset.MissingCodes;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.ValueLabels;
import org.riskset.format.dataset.Variable;

/**
 * Reads all of a dta file but its cases. Every format has the same sections in the same order, and
 * those from 117 on put each between tags.
 */
final class DtaDictionary {
  private static final int MAP_ENTRIES = 14;
  private static final int OLD_TIMESTAMP = 18;

  private final BinaryInput in;
  private final Release release;
  private final DictionarySize size = new DictionarySize();
  private int count;
  private long cases;

  /**
   * The input stands after the byte order's mark, or after the file's type if there are no tags.
   */
  DtaDictionary(BinaryInput in, Release release) {
    this.in = in;
    this.release = release;
  }

  Contents read() throws IOException {
    readHeader();
    List<Storage> types = readTypes();
    List<RawText> names = readTexts("varnames", release.nameWidth());
    skipSection("sortlist", (count + 1L) * release.countWidth());
    List<RawText> formats = readTexts("formats", release.formatWidth());
    List<RawText> labelSets = readTexts("value_label_names", release.nameWidth());
    List<RawText> labels = readTexts("variable_labels", release.labelWidth());
    skipCharacteristics();
    long start = skipCases(types.stream().mapToInt(Storage::width).sum());
    LongStrings strings = LongStrings.index(in, release);
    Map<RawText, ValueLabels> sets = readValueLabels(labelSets);

    List<Variable> variables = new ArrayList<>();
    for (int index = 0; index < count; index++) {
      variables.add(
          new Variable(
              names.get(index),
              labels.get(index),
              types.get(index).precision(),
              StataFormats.display(formats.get(index).bytes()),
              MissingCodes.NONE,
              Stream.ofNullable(sets.get(labelSets.get(index))).toList()));
    }
    DtaCases.Layout layout = new DtaCases.Layout(release, types, start, cases, strings);
    return new Contents(
        RawText.EMPTY,
        variables,
        release.isUnicode() ? UTF_8 : null,
        -1,
        in.order(),
        input -> new DtaCases(input, layout));
  }

  private void tag(String tags) throws IOException {
    in.expect(release.isTagged() ? tags : "");
  }

  private void readHeader() throws IOException {
    in.skip(release.isTagged() ? 0 : 1);
    tag("</byteorder><K>");
    count = release.countWidth() == 2 ? in.unsignedShort() : in.int32();
    tag("</K><N>");
    cases = release.isUnicode() ? in.int64() : in.int32();
    require(count > 0 && cases >= 0, "A count is out of range");
    DictionarySize.checkVariables(count);
    if (!release.isTagged()) {
      in.skip(release.labelWidth() + (long) OLD_TIMESTAMP);
      return;
    }
    tag("</N><label>");
    in.skip(release.isUnicode() ? in.unsignedShort() : in.unsignedByte());
    tag("</label><timestamp>");
    in.skip(in.unsignedByte());
    tag("</timestamp></header>");
    skipSection("map", (long) MAP_ENTRIES * Long.BYTES);
  }

  private void skipSection(String name, long length) throws IOException {
    tag("<" + name + ">");
    in.skip(length);
    tag("</" + name + ">");
  }

  private List<Storage> readTypes() throws IOException {
    List<Storage> types = new ArrayList<>();
    tag("<variable_types>");
    while (types.size() < count) {
      types.add(Storage.read(in, release));
    }
    tag("</variable_types>");
    return types;
  }

  private List<RawText> readTexts(String section, int width) throws IOException {
    List<RawText> texts = new ArrayList<>();
    tag("<" + section + ">");
    while (texts.size() < count) {
      texts.add(in.text(width));
    }
    tag("</" + section + ">");
    return texts;
  }

  private void skipCharacteristics() throws IOException {
    if (release.isTagged()) {
      tag("<characteristics>");
      while (in.accept("<ch>")) {
        in.skip(in.int32());
        tag("</ch>");
      }
      tag("</characteristics>");
      return;
    }
    int type;
    do {
      type = in.unsignedByte();
      in.skip(release.number() >= 110 ? in.int32() : in.unsignedShort());
    } while (type != 0);
  }

  /** Returns the position of the first case. */
  private long skipCases(int width) throws IOException {
    tag("<data>");
    long start = in.position();
    require(cases <= in.remaining() / width, "The cases end early");
    in.skip(cases * width);
    tag("</data>");
    return start;
  }

  /** Reads the sets that variables use, by name. They end the file. */
  private Map<RawText, ValueLabels> readValueLabels(List<RawText> used) throws IOException {
    Map<RawText, ValueLabels> sets = new HashMap<>();
    tag("<value_labels>");
    while (release.isTagged() ? in.accept("<lbl>") : in.remaining() > 0) {
      int length = in.int32();
      RawText name = size.counted(in.text(release.nameWidth()));
      in.skip(3);
      long start = in.position();
      int entries = in.int32();
      int textLength = in.int32();
      require(
          entries >= 0 && textLength >= 0 && length == 8 + 8L * entries + textLength,
          "A set of labels has the wrong length");
      if (!name.equals(RawText.EMPTY) && used.contains(name)) {
        sets.put(name, readSet(entries, textLength));
      }
      in.seek(start + length);
      tag("</lbl>");
    }
    tag("</value_labels></stata_dta>");
    return sets;
  }

  private ValueLabels readSet(int entries, int textLength) throws IOException {
    ByteBuffer offsets = ByteBuffer.wrap(in.bytes(4L * entries)).order(in.order());
    ByteBuffer codes = ByteBuffer.wrap(in.bytes(4L * entries)).order(in.order());
    byte[] text = in.bytes(textLength);
    ValueLabels labels = new ValueLabels(size);
    while (codes.hasRemaining()) {
      int offset = offsets.getInt();
      int code = codes.getInt();
      require(offset >= 0 && offset <= text.length, "A label lies outside its set");
      boolean missing = release.hasSpecialMissing() && code >= DtaCases.MISSING_LONG;
      labels.add(
          missing ? Double.NaN : code,
          RawText.EMPTY,
          RawText.of(text, offset, text.length - offset));
    }
    return labels;
  }
}

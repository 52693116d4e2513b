package org.riskset.format.dta;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.format.dataset.Bytes;
import org.riskset.format.dataset.RandomTable;

/**
 * Writes the variants of a dta file that no program at hand does. Numeric columns are floats and
 * doubles in turn, with .b for a blank. A string that is too wide for an old format is a strL.
 *
 * @param reversed whether the strL values are stored in the opposite order to Stata's
 */
record DtaWriter(int release, ByteOrder order, boolean reversed) {
  static final int WIDEST = 244;

  private record Key(int variable, int observation) {}

  byte[] write(RandomTable table) {
    int count = table.widths().size();
    int name = release >= 118 ? 129 : 33;
    Bytes types = bytes();
    Bytes names = bytes();
    Bytes formats = bytes();
    for (int column = 0; column < count; column++) {
      int width = table.widths().get(column);
      int numeric = release >= 117 ? 65_527 - column % 2 : 254 + column % 2;
      types.ints(release >= 117 ? 2 : 1, width == 0 ? numeric : width > WIDEST ? 32_768 : width);
      names.zeroed(table.names().get(column), name);
      formats.zeroed(width == 0 ? "%9.0g" : "%9s", release >= 118 ? 57 : release >= 114 ? 49 : 12);
    }
    Map<String, Key> strings = new LinkedHashMap<>();
    Map<String, Bytes> sections = new LinkedHashMap<>();
    sections.put("variable_types", types);
    sections.put("varnames", names);
    sections.put("sortlist", bytes().zerosUpTo((count + 1) * (release >= 119 ? 4 : 2)));
    sections.put("formats", formats);
    sections.put("value_label_names", bytes().zerosUpTo(count * name));
    sections.put("variable_labels", bytes().zerosUpTo(count * (release >= 118 ? 321 : 81)));
    sections.put("characteristics", bytes().zerosUpTo(release >= 117 ? 0 : 5));
    sections.put("data", cases(table, strings));
    sections.put("strls", longStrings(strings));
    sections.put("value_labels", bytes());
    return release >= 117 ? tagged(table, sections) : untagged(table, sections);
  }

  private Bytes bytes() {
    return new Bytes(order);
  }

  private byte[] untagged(RandomTable table, Map<String, Bytes> sections) {
    Bytes out = bytes().ints(1, release, order.equals(ByteOrder.BIG_ENDIAN) ? 1 : 2, 1, 0);
    out.ints(2, table.widths().size()).ints(4, table.rows().size()).zeroed("", 81 + 18);
    sections.values().forEach(section -> out.add(section.toArray()));
    return out.toArray();
  }

  private byte[] tagged(RandomTable table, Map<String, Bytes> sections) {
    Bytes out = bytes().text("<stata_dta><header><release>" + release + "</release><byteorder>");
    out.text(order.equals(ByteOrder.BIG_ENDIAN) ? "MSF" : "LSF").text("</byteorder><K>");
    out.ints(release >= 119 ? 4 : 2, table.widths().size()).text("</K><N>");
    out.ints(release >= 118 ? 8 : 4, table.rows().size()).text("</N><label>");
    out.ints(release >= 118 ? 2 : 1, 0).text("</label><timestamp>\0</timestamp></header>");
    long start = out.size() + "<map></map>".length() + 14 * 8L;
    out.text("<map>").ints(8, 0, out.size() - "<map>".length());
    Bytes body = bytes();
    sections.forEach(
        (tag, section) -> {
          out.ints(8, start + body.size());
          body.text("<" + tag + ">").add(section.toArray()).text("</" + tag + ">");
        });
    out.ints(8, start + body.size(), start + body.size() + "</stata_dta>".length());
    return out.text("</map>").add(body.toArray()).text("</stata_dta>").toArray();
  }

  private Bytes cases(RandomTable table, Map<String, Key> strings) {
    Bytes out = bytes();
    int split = release >= 119 ? 3 : release == 118 ? 2 : 4;
    for (int row = 0; row < table.rows().size(); row++) {
      for (int column = 0; column < table.widths().size(); column++) {
        String cell = table.rows().get(row).get(column);
        int width = table.widths().get(column);
        if (width > WIDEST) {
          Key own = new Key(column + 1, row + 1);
          Key key = cell.isEmpty() ? new Key(0, 0) : strings.computeIfAbsent(cell, text -> own);
          out.ints(split, key.variable()).ints(8 - split, key.observation());
        } else if (width > 0) {
          out.zeroed(cell, width);
        } else if (column % 2 == 0) {
          out.ints(4, cell.isEmpty() ? 0x7F00_1000 : Float.floatToIntBits(Float.parseFloat(cell)));
        } else {
          out.ints(
              8,
              cell.isEmpty()
                  ? 0x7FE0_0200_0000_0000L
                  : Double.doubleToLongBits(Double.parseDouble(cell)));
        }
      }
    }
    return out;
  }

  private Bytes longStrings(Map<String, Key> strings) {
    List<String> texts = new ArrayList<>(strings.keySet());
    if (reversed) {
      Collections.reverse(texts);
    }
    Bytes out = bytes();
    for (String text : texts) {
      Key key = strings.get(text);
      out.text("GSO").ints(4, key.variable()).ints(release >= 118 ? 8 : 4, key.observation());
      out.ints(1, 130).ints(4, text.getBytes(UTF_8).length + 1L).text(text + "\0");
    }
    return out;
  }
}

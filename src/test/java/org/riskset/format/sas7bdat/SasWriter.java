package org.riskset.format.sas7bdat;

import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import org.riskset.format.dataset.Bytes;
import org.riskset.format.dataset.RandomTable;

/**
 * Writes what haven does not: both byte orders and word lengths, compression, short numbers, and
 * the traces of editing. Each page has three rows.
 *
 * @param deleted the indexes of the rows that are marked as deleted
 * @param edited whether the names are on a last page of amendments, and a first row that is
 *     compressed has moved to a page of its own
 */
record SasWriter(
    ByteOrder order,
    int word,
    RowCompression compression,
    int numberWidth,
    Set<Integer> deleted,
    boolean edited) {
  private static final int PAGE = 16_384;
  private static final int ROWS_A_PAGE = 3;

  /** Where the names start in a text subheader. Each has 4 bytes. */
  private static final int NAMES_AT = 36;

  /** A subheader. One that is forwarded has no content. */
  private record Part(Bytes content, int state) {}

  byte[] write(RandomTable table) {
    List<byte[]> pages = new ArrayList<>();
    List<Part> parts = dictionary(table);
    List<Part> moved = new ArrayList<>();
    int rowPages = (table.rows().size() + ROWS_A_PAGE - 1) / ROWS_A_PAGE;
    for (int from = 0; from < table.rows().size(); from += ROWS_A_PAGE) {
      Bytes plain = bytes();
      int count = Math.min(ROWS_A_PAGE, table.rows().size() - from);
      int flags = 0;
      for (int index = from; index < from + count; index++) {
        byte[] row = row(table, table.rows().get(index));
        flags |= deleted.contains(index) ? 0x80 >> (index - from) : 0;
        if (compression == RowCompression.NONE) {
          plain.add(row);
        } else if (edited && index == 0 && !deleted.contains(0)) {
          Part part = packed(row, false);
          moved.add(new Part(part.content(), part.state() + 2));
          parts.add(new Part(bytes(), 3));
        } else {
          parts.add(packed(row, deleted.contains(index)));
        }
      }
      int type = plain.size() == 0 ? 0 : parts.isEmpty() ? 0x100 : 0x200;
      plain.ints(1, 0, 0, flags); // Two unused bytes come before the flags.
      pages.add(
          page(type + (flags == 0 ? 0 : 0x80), parts, type == 0 ? 0 : count, plain, rowPages + 1));
      parts = new ArrayList<>();
    }
    if (edited) {
      pages.add(page(0, moved, 0, bytes(), 0));
      pages.add(page(0x400, List.of(new Part(text(table.names()), 0)), 0, bytes(), 0));
    }
    Bytes out = header(pages.size());
    pages.forEach(out::add);
    return out.toArray();
  }

  private Bytes bytes() {
    return new Bytes(order);
  }

  private Bytes header(int pages) {
    Bytes out =
        bytes()
            .zerosUpTo(12)
            .add(HexFormat.of().parseHex("c2ea8160b31411cfbd92080009c7318c181f1011"));
    out.ints(
        1,
        word == 8 ? '3' : '"',
        '"',
        0,
        '3',
        '3',
        order.equals(ByteOrder.BIG_ENDIAN) ? 0 : 1,
        2,
        '1');
    out.zerosUpTo(70).ints(1, 20).zerosUpTo(84).text("SAS FILE").spaced("T", 64).text("DATA    ");
    out.zerosUpTo(200).ints(4, 1024, PAGE).ints(word, pages).ints(8, 0).text("9.0401M2");
    return out.zerosUpTo(1024);
  }

  private int width(int declared) {
    return declared == 0 ? numberWidth : declared;
  }

  private List<Part> dictionary(RandomTable table) {
    int count = table.widths().size();
    Bytes names = bytes().ints(word, -1).ints(2, 8 + 8L * count, 0, 0, 0);
    Bytes attributes = bytes().ints(word, -4).ints(2, 8 + (word + 8L) * count, 0, 0, 0);
    long offset = 0;
    for (int column = 0; column < count; column++) {
      int declared = table.widths().get(column);
      names.ints(2, edited ? 1 : 0, NAMES_AT + 4L * column, table.names().get(column).length(), 0);
      attributes
          .ints(word, offset)
          .ints(4, width(declared))
          .ints(2, 0)
          .ints(1, declared == 0 ? 1 : 2, 0);
      offset += width(declared);
    }
    Bytes sizes =
        bytes()
            .ints(4, 0xF7F7F7F7L)
            .zerosUpTo(5 * word)
            .ints(word, offset, table.rows().size(), deleted.size());
    sizes.zerosUpTo(15 * word).ints(word, ROWS_A_PAGE).zerosUpTo(82 * word + 34);
    sizes.ints(2, 0, 12, compression == RowCompression.NONE ? 0 : 8).zerosUpTo(82 * word + 152);
    List<Bytes> all = new ArrayList<>();
    all.add(sizes);
    all.add(bytes().ints(4, 0xF6F6F6F6L).zerosUpTo(word).ints(word, count, 0));
    all.add(text(edited ? List.of() : table.names()));
    all.add(names.zeroed("", word + 4));
    all.add(attributes.zeroed("", word + 4));
    table.names().forEach(name -> all.add(bytes().ints(word, -1026).zerosUpTo(3 * word + 40)));
    return new ArrayList<>(all.stream().map(content -> new Part(content, 0)).toList());
  }

  private Bytes text(List<String> names) {
    Bytes out = bytes().ints(word, -3).ints(2, NAMES_AT + 4L * names.size()).zerosUpTo(word + 12);
    String method =
        switch (compression) {
          case NONE -> "";
          case CHAR -> "SASYZCRL";
          case BINARY -> "SASYZCR2";
        };
    out.spaced(method, NAMES_AT - 12);
    names.forEach(name -> out.zeroed(name, 4));
    return out.zeroed("", word + 4);
  }

  /** A blank number is the plain missing value. */
  private byte[] row(RandomTable table, List<String> cells) {
    Bytes out = bytes();
    for (int column = 0; column < cells.size(); column++) {
      String cell = cells.get(column);
      if (table.widths().get(column) > 0) {
        out.spaced(cell, table.widths().get(column));
      } else {
        long bits =
            cell.isEmpty()
                ? 0xFFFF_FE00_0000_0000L
                : Double.doubleToLongBits(Double.parseDouble(cell));
        out.ints(numberWidth, bits >> (64 - 8 * numberWidth));
      }
    }
    return out.toArray();
  }

  private Part packed(byte[] row, boolean isDeleted) {
    byte[] packed =
        compression == RowCompression.CHAR ? RowCompressor.runLength(row) : RowCompressor.ross(row);
    boolean shorter = packed.length < row.length;
    return new Part(bytes().add(shorter ? packed : row), isDeleted ? 5 : shorter ? 4 : 0);
  }

  private byte[] page(int type, List<Part> parts, int rows, Bytes plain, int movedTo) {
    Bytes out =
        bytes()
            .zerosUpTo(3 * word)
            .ints(word, 2)
            .ints(2, type, parts.size() + (long) rows, parts.size(), 0);
    Bytes contents = bytes();
    int start = PAGE - parts.stream().mapToInt(part -> part.content().size()).sum();
    for (Part part : parts) {
      boolean forwarded = part.state() == 3;
      out.ints(
          word,
          forwarded ? movedTo : start + contents.size(),
          forwarded ? 1 : part.content().size());
      out.ints(1, part.state(), 1).zeroed("", word - 2);
      contents.add(part.content().toArray());
    }
    return out.zeroed("", out.size() % 8)
        .add(plain.toArray())
        .zerosUpTo(start)
        .add(contents.toArray())
        .toArray();
  }
}

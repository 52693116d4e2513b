package org.riskset.format.sav;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import org.riskset.format.dataset.Bytes;
import org.riskset.format.dataset.RandomTable;
import org.riskset.format.sav.SavHeader.Compression;

/**
 * Writes the variants of a system file that no program at hand does.
 *
 * @param counted whether the header gives the number of cases
 * @param block the bytes that a zlib block unpacks to
 */
record SavWriter(ByteOrder order, Compression compression, boolean counted, int block) {
  private static final int BIAS = 100;

  private record Slot(int code, ByteBuffer value) {}

  byte[] write(RandomTable table) {
    Bytes out = dictionary(table);
    List<Slot> slots = new ArrayList<>();
    for (List<String> row : table.rows()) {
      for (int column = 0; column < row.size(); column++) {
        slots.addAll(slots(row.get(column), table.widths().get(column)));
      }
    }
    if (compression == Compression.NONE) {
      slots.forEach(slot -> out.add(bytes(slot)));
      return out.toArray();
    }
    return compression == Compression.BYTECODE
        ? out.add(bytecode(slots)).toArray()
        : withBlocks(out, bytecode(slots));
  }

  private static List<Integer> segments(int width) {
    int count = width <= 255 ? 1 : (width + 251) / 252;
    return IntStream.range(0, count).mapToObj(i -> i < count - 1 ? 255 : width - 252 * i).toList();
  }

  Bytes dictionary(RandomTable table) {
    Bytes out =
        new Bytes(order)
            .text(compression == Compression.ZLIB ? "$FL3" : "$FL2")
            .spaced("@(#) SPSS DATA FILE", 60);
    out.ints(
            4,
            2,
            -1,
            List.of(Compression.values()).indexOf(compression),
            0,
            counted ? table.rows().size() : -1)
        .number(BIAS);
    out.spaced("01 Jan 2000:00:00", 84);
    StringBuilder veryLong = new StringBuilder();
    for (int column = 0; column < table.widths().size(); column++) {
      String name = table.names().get(column);
      int width = table.widths().get(column);
      veryLong.append(width > 255 ? "%s=%05d\0\t".formatted(name, width) : "");
      for (int segment : segments(width)) {
        int format = segment == 0 ? 0x050802 : 0x010000 | segment << 8;
        out.ints(4, 2, segment, 0, 0, format, format).spaced(name, 8);
        for (int used = 8; used < segment; used += 8) {
          out.ints(4, 2, -1, 0, 0, 0, 0).spaced("", 8);
        }
        name += "S";
      }
    }
    out.ints(4, 6, 1)
        .spaced("A document", 80)
        .ints(4, 7, 3, 4, 8, 20, 0, 0, -1, 1, 1, order.equals(ByteOrder.BIG_ENDIAN) ? 1 : 2, 65001);
    if (!veryLong.isEmpty()) {
      out.ints(4, 7, 14, 1, veryLong.length()).text(veryLong.toString());
    }
    return out.ints(4, 999, 0);
  }

  private List<Slot> slots(String cell, int width) {
    if (width == 0) {
      double value = cell.isEmpty() ? -Double.MAX_VALUE : Double.parseDouble(cell);
      boolean small = value == Math.rint(value) && value > -BIAS && value < 252 - BIAS;
      int code = cell.isEmpty() ? 255 : small ? (int) value + BIAS : 253;
      return List.of(new Slot(code, ByteBuffer.wrap(new Bytes(order).number(value).toArray())));
    }
    List<Slot> slots = new ArrayList<>();
    ByteBuffer text = ByteBuffer.wrap(cell.getBytes(UTF_8));
    for (int segment : segments(width)) {
      for (int at = 0; at < segment; at += 8) {
        byte[] slot = " ".repeat(8).getBytes(UTF_8);
        text.get(slot, 0, Math.min(text.remaining(), Math.min(8, segment - at)));
        slots.add(new Slot(new String(slot, UTF_8).isBlank() ? 254 : 253, ByteBuffer.wrap(slot)));
      }
    }
    return slots;
  }

  private static byte[] bytes(Slot slot) {
    byte[] bytes = new byte[8];
    slot.value().get(0, bytes);
    return bytes;
  }

  private byte[] bytecode(List<Slot> slots) {
    Bytes out = new Bytes(order);
    for (int from = 0; from < slots.size(); from += 8) {
      List<Slot> group = slots.subList(from, Math.min(from + 8, slots.size()));
      group.forEach(slot -> out.ints(1, slot.code()));
      out.add(new byte[8 - group.size()]);
      group.stream().filter(slot -> slot.code() == 253).forEach(slot -> out.add(bytes(slot)));
    }
    return out.toArray();
  }

  byte[] withBlocks(Bytes dictionary, byte[] bytecode) {
    int start = dictionary.size();
    Bytes blocks = new Bytes(order);
    Bytes list =
        new Bytes(order).ints(8, -BIAS, 0).ints(4, block, (bytecode.length + block - 1) / block);
    for (int from = 0; from < bytecode.length; from += block) {
      byte[] part = Arrays.copyOfRange(bytecode, from, Math.min(from + block, bytecode.length));
      byte[] packed = deflated(part);
      list.ints(8, start + (long) from, start + 24L + blocks.size())
          .ints(4, part.length, packed.length);
      blocks.add(packed);
    }
    return dictionary
        .ints(8, start, start + 24L + blocks.size(), list.size())
        .add(blocks.toArray())
        .add(list.toArray())
        .toArray();
  }

  private static byte[] deflated(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return packed.toByteArray();
  }
}

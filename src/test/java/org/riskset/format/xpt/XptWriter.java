package org.riskset.format.xpt;

import java.math.BigDecimal;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.riskset.format.dataset.Bytes;
import org.riskset.format.dataset.RandomTable;

/**
 * Writes what haven does not: several members, short numbers, and version 8's count of cases.
 *
 * @param numberWidth the bytes of each number
 */
record XptWriter(boolean version8, int numberWidth) {
  private static final String CREATED = "01JAN20:00:00:00";

  /** The members are called M1, M2 and so on. */
  byte[] write(List<RandomTable> members) {
    Bytes out = new Bytes(ByteOrder.BIG_ENDIAN);
    header(out, "LIBRARY", "LIBV8", "0".repeat(30));
    out.spaced("SAS     SAS     SASLIB  9.4     Linux", 64).text(CREATED).spaced(CREATED, 80);
    for (int index = 0; index < members.size(); index++) {
      member(out, "M" + (index + 1), members.get(index));
    }
    return out.toArray();
  }

  private void header(Bytes out, String in5, String in8, String numbers) {
    out.text("HEADER RECORD*******")
        .spaced(version8 ? in8 : in5, 8)
        .text("HEADER RECORD!!!!!!!")
        .spaced(numbers, 32);
  }

  private void member(Bytes out, String name, RandomTable table) {
    header(out, "MEMBER", "MEMBV8", "000000000000000001600000000140");
    header(out, "DSCRPTR", "DSCPTV8", "0".repeat(30));
    out.text("SAS     ")
        .spaced(name, version8 ? 32 : 8)
        .spaced("SASDATA 9.4     Linux", version8 ? 24 : 48);
    out.text(CREATED).spaced(CREATED, 80);
    header(out, "NAMESTR", "NAMSTV8", "%010d".formatted(table.widths().size()) + "0".repeat(20));
    long offset = 0;
    for (int column = 0; column < table.widths().size(); column++) {
      int width = table.widths().get(column);
      out.ints(2, width == 0 ? 1 : 2, 0, width == 0 ? numberWidth : width, column + 1L);
      out.spaced(table.names().get(column), 56).zeroed("", 8).spaced("", 8).ints(4, 0, offset);
      out.zeroed(version8 ? table.names().get(column) : "", 52);
      offset += width == 0 ? numberWidth : width;
    }
    pad(out);
    header(out, "OBS", "OBSV8", version8 ? "%15d".formatted(table.rows().size()) : "0".repeat(30));
    for (List<String> row : table.rows()) {
      for (int column = 0; column < row.size(); column++) {
        int width = table.widths().get(column);
        out.add(
            width == 0
                ? Arrays.copyOf(ibm(row.get(column)), numberWidth)
                : new Bytes(ByteOrder.BIG_ENDIAN).spaced(row.get(column), width).toArray());
      }
    }
    pad(out);
  }

  private static void pad(Bytes out) {
    out.spaced("", Math.floorMod(-out.size(), 80));
  }

  /** A blank is ._ */
  private static byte[] ibm(String cell) {
    if (cell.isEmpty()) {
      return new byte[] {'_'};
    }
    double fraction = Math.abs(Double.parseDouble(cell));
    int power = fraction == 0 ? -64 : Math.floorDiv(Math.getExponent(fraction), 4) + 1;
    long bits = new BigDecimal(Math.scalb(fraction, 56 - 4 * power)).longValueExact();
    return new Bytes(ByteOrder.BIG_ENDIAN)
        .ints(1, (cell.startsWith("-") ? 192L : 64L) + power)
        .ints(7, bits)
        .toArray();
  }
}

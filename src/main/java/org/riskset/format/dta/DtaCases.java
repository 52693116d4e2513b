package org.riskset.format.dta;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.CaseReader;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.display.StoredNumbers;

/** The cases of a dta file. The largest values of each numeric type are its missing values. */
final class DtaCases implements CaseReader {
  static final int MISSING_LONG = Integer.MAX_VALUE - 26;

  /** How the cases are stored. {@code start} is the position of the first. */
  record Layout(
      Release release, List<Storage> types, long start, long cases, LongStrings strings) {}

  private final BinaryInput in;
  private final Layout layout;
  private final int[] offsets;
  private final ByteBuffer values;
  private long read;

  /** The bytes of a strL reference that give its variable; 0 until the first is read. */
  private int split;

  DtaCases(BinaryInput in, Layout layout) {
    this.in = in;
    this.layout = layout;
    offsets = new int[layout.types().size() + 1];
    for (int index = 0; index < layout.types().size(); index++) {
      offsets[index + 1] = offsets[index] + layout.types().get(index).width();
    }
    values = ByteBuffer.allocate(offsets[offsets.length - 1]).order(in.order());
  }

  @Override
  public boolean next() throws IOException {
    if (read == layout.cases()) {
      return false;
    }
    in.seek(layout.start() + read++ * values.capacity());
    in.fill(values.array(), values.capacity());
    return true;
  }

  @Override
  public double number(int variable) {
    double value = stored(variable);
    if (!(value < firstMissing(variable))) {
      return Double.NaN;
    }
    return type(variable) == Storage.Type.FLOAT ? StoredNumbers.ofFloat((float) value) : value;
  }

  @Override
  public boolean isSpecialMissing(int variable) {
    return layout.release().hasSpecialMissing() && stored(variable) > firstMissing(variable);
  }

  private Storage.Type type(int variable) {
    return layout.types().get(variable).type();
  }

  private double stored(int variable) {
    int at = offsets[variable];
    return switch (type(variable)) {
      case BYTE -> values.get(at);
      case INT -> values.getShort(at);
      case LONG -> values.getInt(at);
      case FLOAT -> values.getFloat(at);
      case DOUBLE, STRING, LONG_STRING -> values.getDouble(at);
    };
  }

  /** The plain missing value. Those above it are .a to .z. */
  private double firstMissing(int variable) {
    int lettered = layout.release().hasSpecialMissing() ? 26 : 0;
    return switch (type(variable)) {
      case BYTE -> Byte.MAX_VALUE - lettered;
      case INT -> Short.MAX_VALUE - lettered;
      case LONG -> Integer.MAX_VALUE - lettered;
      case FLOAT -> 0x1p127;
      case DOUBLE, STRING, LONG_STRING -> 0x1p1023;
    };
  }

  @Override
  public RawText text(int variable) throws IOException {
    int at = offsets[variable];
    if (type(variable) == Storage.Type.STRING) {
      return RawText.of(values.array(), at, offsets[variable + 1] - at);
    }
    if (values.getLong(at) == 0) {
      return RawText.EMPTY;
    }
    if (split == 0) {
      // The first reference is to its own cell. In format 119, haven splits it as in format 118.
      boolean as118 = unsigned(at, 2) == variable + 1L && unsigned(at + 2, 6) == read;
      split = as118 ? 2 : layout.release().referenceVariableWidth();
    }
    return layout.strings().find(in, unsigned(at + split, Long.BYTES - split), unsigned(at, split));
  }

  private long unsigned(int at, int width) {
    boolean big = values.order().equals(ByteOrder.BIG_ENDIAN);
    long value = 0;
    for (int index = 0; index < width; index++) {
      value =
          value << Byte.SIZE
              | Byte.toUnsignedLong(values.get(big ? at + index : at + width - 1 - index));
    }
    return value;
  }
}

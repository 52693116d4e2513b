package org.riskset.format.xpt;

import java.io.IOException;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.CaseReader;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.display.StoredNumbers;

/**
 * The cases of one member. A number is an IBM float of 2 to 8 bytes: a sign, a 7-bit power of 16
 * with a bias of 64, and a fraction. A missing value has its character first, and no fraction.
 */
final class XptCases implements CaseReader {
  private final BinaryInput in;
  private final List<XptField> fields;
  private final int[] offsets;
  private final byte[] values;
  private long left;

  XptCases(BinaryInput in, List<XptField> fields, long start, long cases) throws IOException {
    this.in = in;
    this.fields = fields;
    left = cases;
    offsets = new int[fields.size() + 1];
    for (int index = 0; index < fields.size(); index++) {
      offsets[index + 1] = offsets[index] + fields.get(index).width();
    }
    values = new byte[offsets[fields.size()]];
    in.seek(start);
  }

  @Override
  public boolean next() throws IOException {
    if (left == 0) {
      return false;
    }
    left--;
    in.fill(values, values.length);
    return true;
  }

  @Override
  public double number(int variable) {
    int first = values[offsets[variable]];
    int width = fields.get(variable).width();
    long fraction = 0;
    for (int index = 1; index < width; index++) {
      fraction = fraction << Byte.SIZE | Byte.toUnsignedLong(values[offsets[variable] + index]);
    }
    if (fraction == 0) {
      return first == '.' || isSpecialMissing(variable) ? Double.NaN : 0;
    }
    double step = Math.scalb(1.0, 4 * ((first & 0x7F) - 64) - Byte.SIZE * (width - 1));
    double value = (first < 0 ? -step : step) * (double) fraction;
    return width == Double.BYTES ? value : StoredNumbers.ofTruncated(value, step);
  }

  @Override
  public boolean isSpecialMissing(int variable) {
    int first = values[offsets[variable]];
    return first == '_' || (first >= 'A' && first <= 'Z');
  }

  @Override
  public RawText text(int variable) {
    return RawText.of(values, offsets[variable], fields.get(variable).width());
  }
}

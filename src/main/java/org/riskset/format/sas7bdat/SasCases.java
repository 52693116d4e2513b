package org.riskset.format.sas7bdat;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteOrder;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.CaseReader;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.display.StoredNumbers;

/** The cases of a sas7bdat file. A number is a double that may lack its last bytes. */
final class SasCases implements CaseReader {
  /** A column's place in a row. */
  record Field(long offset, int width, boolean numeric) {}

  /** A subheader's page and pointer, from 0. */
  record Place(long page, int pointer) {}

  /** How the cases are stored. {@code rows} includes the deleted ones. */
  record Layout(
      SasHeader header,
      List<Field> fields,
      int rowLength,
      long rows,
      long deletedRows,
      RowCompression compression,
      Place endOfDictionary) {}

  private final Layout layout;
  private final BinaryInput in;
  private final byte[] row;
  private final SasRows rows;
  private SasRows.Found found = SasRows.Found.NOTHING;
  private long read;
  private long deleted;

  SasCases(BinaryInput in, Layout layout) throws IOException {
    this.layout = layout;
    this.in = in;
    row = new byte[layout.rowLength()];
    rows = new SasRows(in, layout, row);
  }

  @Override
  public boolean next() throws IOException {
    found = rows.next();
    if (found == SasRows.Found.NOTHING) {
      require(read == layout.rows(), "The rows are not as many as declared");
      return false;
    }
    deleted += isDeleted() ? 1 : 0;
    require(
        ++read <= layout.rows() && deleted <= layout.deletedRows(),
        "There are more rows than declared");
    in.checkUnpacked(read * row.length);
    return true;
  }

  @Override
  public boolean isDeleted() {
    return found == SasRows.Found.DELETED_ROW;
  }

  @Override
  public double number(int variable) {
    double value = Double.longBitsToDouble(bits(variable));
    int lacking = Double.BYTES - layout.fields().get(variable).width();
    return lacking == 0 || !Double.isFinite(value)
        ? value
        : StoredNumbers.ofTruncated(value, Math.scalb(Math.ulp(value), Byte.SIZE * lacking));
  }

  /** A missing value's third byte is the complement of its character, or of its place in _.A-Z. */
  @Override
  public boolean isSpecialMissing(int variable) {
    long kind = ~bits(variable) >> 40 & 0xFF;
    return kind == '_' || (kind >= 'A' && kind <= 'Z') || (kind != 1 && kind < 28);
  }

  private long bits(int variable) {
    Field field = layout.fields().get(variable);
    boolean big = layout.header().order().equals(ByteOrder.BIG_ENDIAN);
    long bits = 0;
    for (int index = 0; index < field.width(); index++) {
      int at = (int) field.offset() + (big ? index : field.width() - 1 - index);
      bits |= Byte.toUnsignedLong(row[at]) << (Byte.SIZE * (Double.BYTES - 1 - index));
    }
    return bits;
  }

  @Override
  public RawText text(int variable) {
    Field field = layout.fields().get(variable);
    return RawText.of(row, (int) field.offset(), field.width());
  }
}

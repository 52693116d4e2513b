package org.riskset.format.xpt;

import static org.riskset.format.dataset.BinaryInput.require;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import org.riskset.format.dataset.MissingCodes;
import org.riskset.format.dataset.RawText;
import org.riskset.format.dataset.Variable;
import org.riskset.format.dataset.display.SasFormats;

/** One variable of a transport file, from its NAMESTR structure. */
record XptField(
    boolean numeric, int width, RawText name, RawText label, RawText format, int formatWidth) {
  static XptField parse(byte[] namestr, boolean longNames) throws IOException {
    ByteBuffer numbers = ByteBuffer.wrap(namestr);
    int type = numbers.getShort(0);
    int width = numbers.getShort(4);
    require(
        type == 1 ? width >= 2 && width <= Double.BYTES : type == 2 && width > 0,
        "A type is unknown");
    RawText longName = longNames ? RawText.of(namestr, 88, 32) : RawText.EMPTY;
    return new XptField(
        type == 1,
        width,
        longName.equals(RawText.EMPTY) ? RawText.of(namestr, 8, 8) : longName,
        RawText.of(namestr, 16, 40),
        RawText.of(namestr, 56, 8),
        numbers.getShort(64));
  }

  /** Version 8 has further records for a label or a format that is too long for the structure. */
  XptField lengthened(RawText longLabel, RawText longFormat) {
    return new XptField(
        numeric,
        width,
        name,
        longLabel.equals(RawText.EMPTY) ? label : longLabel,
        longFormat.equals(RawText.EMPTY) ? format : longFormat,
        formatWidth);
  }

  Variable declared() {
    return new Variable(
        name,
        label,
        numeric ? Math.min(Variable.DOUBLE, Byte.SIZE * (width - 1)) : Variable.TEXT,
        SasFormats.display(format.bytes(), formatWidth),
        MissingCodes.NONE,
        List.of());
  }
}

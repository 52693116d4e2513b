package org.riskset.format.sav;

import static org.riskset.format.dataset.BinaryInput.require;
import static org.riskset.format.sav.SavVariable.SLOT;
import static org.riskset.format.sav.SavVariable.WIDEST_SEGMENT;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.CaseReader;
import org.riskset.format.dataset.RawText;

/**
 * The cases of a system file. With bytecode compression, a slot of eight codes stands for eight
 * slots, and is followed by those of them that have no code of their own.
 */
final class SavCases implements CaseReader {
  private static final int PADDING = 0;
  private static final int END = 252;
  private static final int VERBATIM = 253;
  private static final int SPACES = 254;
  private static final int MISSING = 255;

  /**
   * How the cases are stored.
   *
   * @param slots those of one case
   * @param start the position of the first
   */
  record Layout(
      SavHeader header, List<SavVariable> variables, int slots, long start, double systemMissing) {}

  private final Layout layout;
  private final SlotStream stream;
  private final ByteBuffer values;
  private final byte[] codes = new byte[SLOT];
  private int nextCode = SLOT;
  private int cases;

  SavCases(BinaryInput in, Layout layout) throws IOException {
    this.layout = layout;
    in.seek(layout.start());
    values = ByteBuffer.allocate(SLOT * layout.slots()).order(in.order());
    stream = new SlotStream(in, layout.header().compression() == SavHeader.Compression.ZLIB);
  }

  @Override
  public boolean next() throws IOException {
    int declared = layout.header().cases();
    for (int slot = 0; slot < layout.slots(); slot++) {
      if (!readSlot(SLOT * slot)) {
        require(slot == 0 && cases >= declared, "The cases end early");
        return false;
      }
    }
    cases++;
    require(declared <= 0 || cases <= declared, "There are more cases than the header says");
    return true;
  }

  private boolean readSlot(int at) throws IOException {
    if (layout.header().compression() == SavHeader.Compression.NONE) {
      return stream.next(values.array(), at);
    }
    int code = readCode();
    switch (code) {
      case END -> {
        return false;
      }
      case VERBATIM -> require(stream.next(values.array(), at), "A value is missing");
      case SPACES -> Arrays.fill(values.array(), at, at + SLOT, (byte) ' ');
      case MISSING -> values.putDouble(at, layout.systemMissing());
      default -> values.putDouble(at, code - layout.header().bias());
    }
    return true;
  }

  private int readCode() throws IOException {
    int code = PADDING;
    while (code == PADDING) {
      if (nextCode == SLOT && !stream.next(codes, 0)) {
        return END;
      }
      nextCode %= SLOT;
      code = Byte.toUnsignedInt(codes[nextCode++]);
    }
    return code;
  }

  @Override
  public double number(int variable) {
    double value = values.getDouble(SLOT * layout.variables().get(variable).firstSlot);
    return value == layout.systemMissing() || value == -Double.MAX_VALUE ? Double.NaN : value;
  }

  @Override
  public RawText text(int variable) {
    int start = SLOT * layout.variables().get(variable).firstSlot;
    int width = layout.variables().get(variable).width;
    if (width <= WIDEST_SEGMENT) {
      return RawText.of(values.array(), start, width);
    }
    // Each segment has one byte of padding.
    byte[] joined = new byte[width];
    for (int done = 0; done < width; done += WIDEST_SEGMENT, start += WIDEST_SEGMENT + 1) {
      values.get(start, joined, done, Math.min(WIDEST_SEGMENT, width - done));
    }
    return RawText.of(joined);
  }

  @Override
  public void close() {
    stream.close();
  }
}

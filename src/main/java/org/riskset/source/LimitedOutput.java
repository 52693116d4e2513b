package org.riskset.source;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import org.riskset.base.Refusal;
import org.riskset.outside.Timekeeper;

/** Refuses an export as soon as it is larger than an import takes. */
final class LimitedOutput extends FilterOutputStream {
  private long left;

  LimitedOutput(OutputStream out, long bytes) {
    super(out);
    this.left = bytes;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int from, int length) throws IOException {
    Timekeeper.stopIfInterrupted();
    left -= length;
    if (left < 0) {
      throw Refusal.invalid(
          "The export is larger than 1 GB, which is the most that an import takes. Export fewer patients or less data.");
    }
    out.write(bytes, from, length);
  }
}

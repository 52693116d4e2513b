package org.riskset.format.workbook;

import java.io.IOException;
import java.nio.file.Path;
import org.riskset.base.Refusal;
import org.riskset.format.file.UnpackedSize;
import org.riskset.format.zip.ZipArchive;

/** The limits that keep a workbook's memory and reading time bounded. */
public final class WorkbookLimits {
  public static final int MOST_SHEETS = 1000;
  public static final int MOST_MERGED = 2_000_000;

  /** In bytes. Unlike the sheets, the shared strings and the styles are held in memory. */
  public static final long MOST_HELD = 128L << 20;

  /**
   * In bytes, for a format that keeps its sheets in one stream: the sum of what must be passed over
   * to reach each of them.
   */
  public static final long MOST_PASSED_OVER = 4L << 30;

  private WorkbookLimits() {}

  /** Refuses the workbook if an amount is over its limit. */
  public static void check(double amount, long limit) {
    if (amount > (double) limit) {
      throw Refusal.tooLarge(
          "The workbook unpacks to more than can be read. Save the sheet as CSV.");
    }
  }

  /** Checks the sizes that a zipped workbook declares, and then that it unpacks to just that. */
  public static void checkZipped(ZipArchive zip, Path file) throws IOException {
    check(zip.names().size(), MOST_SHEETS);
    check(zip.totalSize(), UnpackedSize.limitFor(file));
    zip.verify();
  }
}

package org.riskset.format.xlsx;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.function.LongSupplier;
import org.riskset.base.Message;
import org.riskset.format.RowSource;
import org.riskset.format.TableOutput;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.WritableFormat;

/** Excel's xlsx workbooks. */
public final class XlsxFormat implements WritableFormat {
  private static final String ZIP_SIGNATURE = "504b0304";
  private static final String COMPOUND_FILE_SIGNATURE = "d0cf11e0";

  @Override
  public String extension() {
    return "xlsx";
  }

  /** Any zip archive matches. {@link #read} refuses one that is not a workbook. */
  @Override
  public boolean matches(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      String start = HexFormat.of().formatHex(in.readNBytes(4));
      if (start.equals(COMPOUND_FILE_SIGNATURE)) {
        throw new Unreadable(
            0,
            Message.of(
                "This is an old xls workbook, or one with a password. Save it as xlsx without one, or as CSV."));
      }
      return start.equals(ZIP_SIGNATURE);
    }
  }

  @Override
  public boolean hasSheets() {
    return true;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    return List.copyOf(Workbook.sheetsOf(file));
  }

  @Override
  public String mediaType() {
    return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";
  }

  @Override
  public void checkFits(LongSupplier rows) {
    WorkbookOutput.checkFits(rows.getAsLong());
  }

  @Override
  public TableOutput write(
      OutputStream out, String name, List<String> columns, boolean decimalComma)
      throws IOException {
    WorkbookOutput book = new WorkbookOutput(out);
    book.sheet(name, columns);
    return book;
  }
}

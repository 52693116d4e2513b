package org.riskset.format.xlsx;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.LongSupplier;
import org.riskset.format.RowSource;
import org.riskset.format.TableOutput;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.WritableFormat;
import org.riskset.format.workbook.WorkbookSheet;
import org.riskset.format.zip.ZipArchive;

/** Excel's xlsx workbooks. */
public final class XlsxFormat implements WritableFormat {

  @Override
  public String extension() {
    return "xlsx";
  }

  /** Any zip archive matches. {@link #read} refuses one that is not a workbook. */
  @Override
  public boolean matches(Path file) throws IOException {
    return ZipArchive.isOne(file);
  }

  @Override
  public boolean hasSheets() {
    return true;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    try {
      return WorkbookSheet.of(XlsxFile.read(file).sheets());
    } catch (IOException | IllegalArgumentException failure) {
      throw WorkbookSheet.damaged();
    }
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

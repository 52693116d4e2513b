package org.riskset.format.ods;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.riskset.format.RowSource;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.FileFormat;
import org.riskset.format.workbook.WorkbookSheet;
import org.riskset.format.zip.ZipArchive;

/** OpenDocument spreadsheets. */
public final class OdsFormat implements FileFormat {
  @Override
  public String extension() {
    return "ods";
  }

  /** Any OpenDocument file matches. {@link #read} refuses one that is not a spreadsheet. */
  @Override
  public boolean matches(Path file) throws IOException {
    return ZipArchive.is(file, ZipArchive::isOpenDocument);
  }

  @Override
  public boolean hasSheets() {
    return true;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    try {
      return WorkbookSheet.of(OdsFile.read(file));
    } catch (IOException failure) {
      throw WorkbookSheet.damaged();
    }
  }
}

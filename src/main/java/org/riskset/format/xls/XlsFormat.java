package org.riskset.format.xls;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.format.RowSource;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.FileFormat;
import org.riskset.format.file.Signature;
import org.riskset.format.workbook.WorkbookSheet;

/** Excel's xls workbooks. */
public final class XlsFormat implements FileFormat {
  /** The container of xls, of Word's doc, and of any Office document that has a password. */
  private static final Signature COMPOUND_FILE = new Signature("d0cf11e0");

  /** The first record of a workbook that has no container, in Excel 2, 3, 4 and 5. */
  private static final List<Signature> BARE_RECORDS =
      Stream.of("09000400", "09020600", "09040600", "09080600", "09080800", "09081000")
          .map(Signature::new)
          .toList();

  @Override
  public String extension() {
    return "xls";
  }

  /** Any compound file matches. {@link #read} refuses one that is not a workbook. */
  @Override
  public boolean matches(Path file) throws IOException {
    for (Signature old : BARE_RECORDS) {
      if (old.starts(file)) {
        throw Records.tooOld();
      }
    }
    return COMPOUND_FILE.starts(file);
  }

  @Override
  public boolean hasSheets() {
    return true;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    try {
      return WorkbookSheet.of(XlsFile.read(file).sheets());
    } catch (IOException failure) {
      throw WorkbookSheet.damaged();
    }
  }
}

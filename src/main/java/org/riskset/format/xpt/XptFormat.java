package org.riskset.format.xpt;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.format.RowSource;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Dataset;
import org.riskset.format.file.FileFormat;

/** SAS's XPORT transport files, of versions 5 and 8. Each data set in one is a sheet. */
public final class XptFormat implements FileFormat {
  @Override
  public String extension() {
    return "xpt";
  }

  @Override
  public boolean matches(Path file) throws IOException {
    String start = BinaryInput.start(file, XptLibrary.RECORD);
    if (start.startsWith("**COMPRESSED** **COMPRESSED**") || start.startsWith("LIB CONTROL ")) {
      throw new Unreadable(
          0,
          Message.of(
              "This SAS transport file was made by PROC CPORT. Restore it with PROC CIMPORT, and import the sas7bdat file."));
    }
    return start.startsWith(XptLibrary.HEADER + "LIB");
  }

  @Override
  public boolean hasSheets() {
    return true;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    return Dataset.open(file, "SAS", options, XptLibrary::read);
  }
}

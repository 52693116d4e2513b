package org.riskset.format.dbf;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.riskset.format.RowSource;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.file.FileFormat;

/** dBase III to 5, Clipper and FoxPro tables. */
public final class DbfFormat implements FileFormat {
  @Override
  public String extension() {
    return "dbf";
  }

  @Override
  public boolean matches(Path file) throws IOException {
    return DbfHeader.starts(file);
  }

  @Override
  public boolean hasSheets() {
    return false;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) throws IOException {
    DbfHeader header = DbfHeader.read(file);
    return List.of(DbfTable.read(header, () -> header.openBody(file), options.encoding()));
  }
}

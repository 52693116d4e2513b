package org.riskset.format.dbc;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.format.RowSource;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.dbf.DbfHeader;
import org.riskset.format.dbf.DbfTable;
import org.riskset.format.file.FileFormat;
import org.riskset.format.file.UnpackedSize;

/**
 * DATASUS's dbc: a dBase header, four bytes that no published description explains, and then the
 * records in PKWARE's DCL format. They are decompressed anew at each pass.
 */
public final class DbcFormat implements FileFormat {
  private static final int UNEXPLAINED = 4;

  @Override
  public String extension() {
    return "dbc";
  }

  /** In a plain table, only a binary field could look like the start of compressed data. */
  @Override
  public boolean matches(Path file) throws IOException {
    if (!DbfHeader.starts(file)) {
      return false;
    }
    DbfHeader header = DbfHeader.read(file);
    long beyondRecords = Files.size(file) - header.length() - header.bodyLength();
    try (InputStream in = header.openBody(file)) {
      byte[] start = in.readNBytes(UNEXPLAINED + 2);
      return start.length == UNEXPLAINED + 2
          && ImplodedInput.isStart(start[UNEXPLAINED], start[UNEXPLAINED + 1])
          && !((beyondRecords == 0 || beyondRecords == 1) && (start[0] == ' ' || start[0] == '*'));
    }
  }

  @Override
  public boolean hasSheets() {
    return false;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) throws IOException {
    DbfHeader header = DbfHeader.read(file);
    long limit = UnpackedSize.limitFor(file);
    if (header.bodyLength() > UnpackedSize.MOST) {
      throw UnpackedSize.exceeded();
    }
    DbfTable.Body records =
        () -> {
          InputStream in = header.openBody(file);
          in.skipNBytes(UNEXPLAINED);
          return new ImplodedInput(in, limit);
        };
    try {
      return List.of(DbfTable.read(header, records, options.encoding()));
    } catch (IOException damaged) {
      throw new Unreadable(
          0, Message.of("The file is damaged, or was cut short. Download or save it again."));
    }
  }
}

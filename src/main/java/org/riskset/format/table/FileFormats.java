package org.riskset.format.table;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.riskset.format.csv.CsvFormat;
import org.riskset.format.dbc.DbcFormat;
import org.riskset.format.dbf.DbfFormat;
import org.riskset.format.dta.DtaFormat;
import org.riskset.format.file.ArchiveFormat;
import org.riskset.format.file.FileFormat;
import org.riskset.format.file.WritableFormat;
import org.riskset.format.gzip.GzipFormat;
import org.riskset.format.html.HtmlFormat;
import org.riskset.format.ods.OdsFormat;
import org.riskset.format.r.RFiles;
import org.riskset.format.sas7bdat.Sas7bdatFormat;
import org.riskset.format.sav.SavFormat;
import org.riskset.format.xls.XlsFormat;
import org.riskset.format.xlsx.XlsxFormat;
import org.riskset.format.xpt.XptFormat;
import org.riskset.format.zip.ZipFormat;

/** The list of file formats. */
public final class FileFormats {
  /** In the order in which they are tried. CSV matches any file, so it must be last. */
  public static final List<FileFormat> ALL =
      List.of(
          new SavFormat(),
          new DtaFormat(),
          new XptFormat(),
          new Sas7bdatFormat(),
          new OdsFormat(),
          new XlsxFormat(),
          new XlsFormat(),
          new DbcFormat(),
          new DbfFormat(),
          new HtmlFormat(),
          new CsvFormat());

  /** What {@link UnpackedFile} unpacks, before the format of the file inside is detected. */
  private static final List<ArchiveFormat> ARCHIVES = List.of(new ZipFormat(), new GzipFormat());

  private FileFormats() {}

  /** Returns the first format that matches the file's content. */
  public static FileFormat detect(Path file) throws IOException {
    RFiles.refuse(file);
    for (FileFormat format : ALL) {
      if (format.matches(file)) {
        return format;
      }
    }
    throw new IllegalStateException("The last format must match any file");
  }

  static Optional<ArchiveFormat> detectArchive(Path file) throws IOException {
    for (ArchiveFormat archive : ARCHIVES) {
      if (archive.matches(file)) {
        return Optional.of(archive);
      }
    }
    return Optional.empty();
  }

  /** Returns the format with this extension, if there is one and it can be written. */
  public static Optional<WritableFormat> writable(String extension) {
    return ALL.stream()
        .filter(format -> format.extension().equals(extension))
        .filter(WritableFormat.class::isInstance)
        .map(WritableFormat.class::cast)
        .findFirst();
  }
}

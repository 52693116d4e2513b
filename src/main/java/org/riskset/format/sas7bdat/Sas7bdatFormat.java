package org.riskset.format.sas7bdat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.riskset.base.Message;
import org.riskset.format.RowSource;
import org.riskset.format.Unreadable;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.dataset.BinaryInput;
import org.riskset.format.dataset.Contents;
import org.riskset.format.dataset.Dataset;
import org.riskset.format.file.FileFormat;
import org.riskset.format.file.Signature;

/** SAS's sas7bdat files. */
public final class Sas7bdatFormat implements FileFormat {
  private static final Signature DATA_SET = signature("60");
  private static final Signature CATALOG = signature("63");

  private static Signature signature(String kind) {
    return new Signature("00".repeat(12) + "c2ea81" + kind + "b31411cfbd92080009c7318c181f1011");
  }

  @Override
  public String extension() {
    return "sas7bdat";
  }

  @Override
  public boolean matches(Path file) throws IOException {
    if (CATALOG.starts(file)) {
      throw new Unreadable(
          0,
          Message.of(
              "This is a SAS catalog (sas7bcat), which holds formats and no data. Import the sas7bdat file."));
    }
    return DATA_SET.starts(file);
  }

  @Override
  public boolean hasSheets() {
    return false;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    return Dataset.open(file, "SAS", options, Sas7bdatFormat::parse);
  }

  private static List<Contents> parse(Path file) throws IOException {
    SasHeader header = SasHeader.read(file);
    try (BinaryInput in = new BinaryInput(file, header.order())) {
      return List.of(new SasDictionary(in, header).read());
    } catch (IOException failure) {
      // No flag is known that would tell the two apart.
      throw new Unreadable(
          0,
          Message.of(
              "This SAS data set is encrypted or damaged. Save it again without a password, or as CSV."));
    }
  }
}

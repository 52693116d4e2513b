package org.riskset.format.sav;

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

/** SPSS's sav and zsav files. */
public final class SavFormat implements FileFormat {
  /** $FL2 in EBCDIC. */
  private static final String MAINFRAME_SIGNATURE = "[ÆÓò";

  /** A portable file has its signature after a banner and a table of characters. */
  private static final int PORTABLE_SIGNATURE_AT = 456;

  @Override
  public String extension() {
    return "sav";
  }

  @Override
  public boolean matches(Path file) throws IOException {
    String start = BinaryInput.start(file, 500);
    if (start.startsWith("\u001c\0\0\0\0\0\0\0ENCRYPTED")) {
      throw new Unreadable(
          0, Message.of("This SPSS file is encrypted. Save it without a password."));
    }
    if (start.replaceAll("[\r\n]", "").startsWith("SPSSPORT", PORTABLE_SIGNATURE_AT)) {
      throw new Unreadable(
          0,
          Message.of(
              "This is an SPSS portable file (por). Open it in SPSS or PSPP, and save it as sav."));
    }
    if (start.startsWith(MAINFRAME_SIGNATURE)) {
      throw fromMainframe();
    }
    return start.startsWith("$FL2") || start.startsWith("$FL3");
  }

  static Unreadable fromMainframe() {
    return new Unreadable(
        0,
        Message.of(
            "This SPSS file comes from a mainframe. Open it in SPSS or PSPP on a PC, and save it again."));
  }

  @Override
  public boolean hasSheets() {
    return false;
  }

  @Override
  public List<RowSource> read(Path file, ReadOptions options) {
    return Dataset.open(file, "SPSS", options, path -> List.of(SavDictionary.read(path)));
  }
}

package org.riskset.format.r;

import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.riskset.base.Message;
import org.riskset.format.Unreadable;
import org.riskset.format.dataset.BinaryInput;

/** The rds and RData files of R. They hold any objects, and are usually inside a gzip file. */
public final class RFiles {
  /** That of a workspace, or of one object in binary or as text. */
  private static final Pattern SIGNATURE =
      Pattern.compile(
          "RD[XAB][23]\n[XAB]\n|X\n\0\0\0[\2\3]|B\n[\2\3]\0\0\0|A\n[23]\n\\d{6}\n(131840|197888)\n");

  private RFiles() {}

  /** Refuses the file if it is one. */
  public static void refuse(Path file) throws IOException {
    if (SIGNATURE.matcher(BinaryInput.start(file, 32)).lookingAt()) {
      throw new Unreadable(
          0,
          Message.of(
              "This is an R file (rds or RData). In R, save the data frame with write.csv, or with haven's write_sav to keep its labels."));
    }
  }
}

package org.riskset.format.file;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.riskset.base.Refusal;

/** The limit on what a compressed file may unpack to. */
public final class UnpackedSize {
  public static final long MOST = 2L << 30;
  private static final long ALWAYS_ALLOWED = 16L << 20;
  private static final int MOST_COMPRESSION = 200;

  private UnpackedSize() {}

  /** Returns the limit in bytes. */
  public static long limitFor(Path packed) throws IOException {
    return Math.min(MOST, ALWAYS_ALLOWED + MOST_COMPRESSION * Files.size(packed));
  }

  public static Refusal exceeded() {
    return Refusal.tooLarge(
        "The file unpacks to more than 2 GB, or to more than 200 times its size. Send it unpacked, or split it by patient.");
  }
}

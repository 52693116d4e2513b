package org.riskset.format.file;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;

/** The bytes with which every file of a format starts. */
public record Signature(String hex) {
  public boolean starts(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return HexFormat.of().formatHex(in.readNBytes(hex.length() / 2)).equals(hex);
    }
  }
}

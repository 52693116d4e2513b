package org.riskset.app.upkeep;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;

/** A backup being read. An encrypted one is decrypted as it is read, and never onto the disk. */
public record BackupFile(Path path, @Nullable Encryption encryption) {
  /** What to do with each entry of the zip file. */
  @FunctionalInterface
  interface EntryReader {
    void read(String name, InputStream content) throws IOException;
  }

  /** Reads these entries in this order, and refuses a file that lacks one. */
  void read(List<String> names, EntryReader reader) {
    try {
      if (!Encryption.isEncrypted(path)) {
        readPlain(names, reader);
      } else if (encryption == null) {
        throw Refusal.invalid(
            "%s is encrypted, or is not a backup. Give its passphrase with --passphrase-file.",
            path);
      } else {
        readEncrypted(encryption, names, reader);
      }
    } catch (IOException
        | UncheckedIOException
        | IllegalArgumentException
        | DateTimeException failure) {
      throw unreadable(String.valueOf(failure.getMessage()));
    }
  }

  private void readPlain(List<String> names, EntryReader reader) throws IOException {
    try (ZipFile zip = new ZipFile(path.toFile())) {
      for (String name : names) {
        ZipEntry entry = zip.getEntry(name);
        if (entry == null) {
          throw missing(name);
        }
        try (InputStream content = zip.getInputStream(entry)) {
          reader.read(name, content);
        }
      }
    }
  }

  /**
   * Reads the entries in one pass, which works because a backup stores its tables in the order of
   * its manifest.
   */
  private void readEncrypted(Encryption key, List<String> names, EntryReader reader)
      throws IOException {
    try (InputStream file = Files.newInputStream(path);
        InputStream plain = new BufferedInputStream(key.read(file), 1 << 16);
        ZipInputStream zip = new ZipInputStream(plain)) {
      for (String name : names) {
        ZipEntry entry;
        do {
          entry = zip.getNextEntry();
          if (entry == null) {
            throw missing(name);
          }
        } while (!entry.getName().equals(name));
        reader.read(name, zip);
      }
      plain.transferTo(OutputStream.nullOutputStream());
    }
  }

  private static ZipException missing(String name) {
    return new ZipException("it has no " + name);
  }

  Refusal unreadable(String cause) {
    return Refusal.malformed(
        "Cannot read %s as a Riskset backup (%s). Check its name, or use another copy.",
        path, Files.exists(path) ? cause : "no such file");
  }
}

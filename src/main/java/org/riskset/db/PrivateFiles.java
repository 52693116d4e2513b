package org.riskset.db;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.stream.Stream;

/** Files that only their owner can read, and that a crash leaves either whole or absent. */
public final class PrivateFiles {
  private static final int SECRET_BYTES = 32;
  private static final SecureRandom RANDOM = new SecureRandom();

  private PrivateFiles() {}

  /** Reads the secret in a file, first creating a random one if the file does not exist. */
  public static String secret(Path file) throws IOException {
    if (Files.notExists(file)) {
      byte[] secret = new byte[SECRET_BYTES];
      RANDOM.nextBytes(secret);
      write(file, HexFormat.of().formatHex(secret) + "\n");
    }
    return Files.readString(file).strip();
  }

  public static void write(Path file, String text) throws IOException {
    Path draft = draftOf(file);
    Files.createFile(
        draft, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    Files.writeString(draft, text);
    publish(draft, file);
  }

  public static Path folder(Path folder) throws IOException {
    return Files.createDirectories(
        folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
  }

  /**
   * Returns the path at which to prepare a file or folder, after deleting whatever an interrupted
   * attempt left there.
   */
  public static Path draftOf(Path path) throws IOException {
    Path draft = path.resolveSibling(path.getFileName() + ".draft");
    delete(draft);
    return draft;
  }

  /** Renames a finished draft to its final path, atomically and durably. */
  public static void publish(Path draft, Path path) throws IOException {
    flush(draft);
    Files.move(draft, path, ATOMIC_MOVE);
    flush(path.resolveSibling("."));
  }

  public static void flush(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(path)) {
      channel.force(true);
    }
  }

  /** Deletes a file, or a folder with all that is in it. Links are not followed. */
  public static void delete(Path path) throws IOException {
    if (Files.notExists(path, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    try (Stream<Path> tree = Files.walk(path)) {
      for (Path each : tree.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(each);
      }
    }
  }

  /** Writes a file's contents. */
  @FunctionalInterface
  public interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  /**
   * Writes a temporary file beside the target, and replaces the target only when that is complete.
   */
  public static void replace(Path file, Contents contents) throws IOException {
    Path part = Files.createTempFile(file.toAbsolutePath().getParent(), ".riskset", ".part");
    part.toFile().deleteOnExit();
    try {
      try (FileOutputStream out = new FileOutputStream(part.toFile())) {
        contents.writeTo(out);
        out.getFD().sync();
      }
      Files.move(part, file, ATOMIC_MOVE);
      flush(file.resolveSibling("."));
    } finally {
      Files.deleteIfExists(part);
    }
  }
}

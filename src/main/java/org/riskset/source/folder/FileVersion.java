package org.riskset.source.folder;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.concurrent.TimeUnit;
import org.riskset.outside.Timekeeper;

/**
 * A file as it was when its folder was listed.
 *
 * @param entry the folder's entry, which may be a link
 * @param target the file itself
 * @param changed when the inode last changed, which a copy cannot set. Where the file system has no
 *     such time, it is the creation time.
 */
public record FileVersion(Path entry, Path target, long size, FileTime modified, FileTime changed) {
  private static final int BLOCK_BYTES = 1 << 16;

  static FileVersion of(Path entry, Path target) throws IOException {
    BasicFileAttributes file =
        Files.readAttributes(target, BasicFileAttributes.class, NOFOLLOW_LINKS);
    FileTime changed =
        target.getFileSystem().supportedFileAttributeViews().contains("unix")
            ? (FileTime) Files.getAttribute(target, "unix:ctime", NOFOLLOW_LINKS)
            : file.creationTime();
    return new FileVersion(entry, target, file.size(), file.lastModifiedTime(), changed);
  }

  public String name() {
    return String.valueOf(entry.getFileName());
  }

  /**
   * Copies the file, if it is this version both before and after.
   *
   * @throws UncheckedIOException if the copy cannot be written
   */
  Reading readInto(OutputStream copy) {
    Timekeeper.stopIfInterrupted();
    try {
      if (!isCurrent()) {
        return new Reading.Changed();
      }
      MessageDigest digest = digestOfNameAndTime();
      long length = 0;
      try (InputStream content = Files.newInputStream(target, NOFOLLOW_LINKS)) {
        byte[] block = new byte[BLOCK_BYTES];
        for (int read; length <= size && (read = content.read(block)) >= 0; length += read) {
          Timekeeper.stopIfInterrupted();
          digest.update(block, 0, read);
          write(copy, block, read);
        }
      }
      return length == size && isCurrent()
          ? new Reading.Whole(HexFormat.of().formatHex(digest.digest()))
          : new Reading.Changed();
    } catch (NoSuchFileException removed) {
      return new Reading.Changed();
    } catch (IOException unreadable) {
      Timekeeper.stopIfInterrupted();
      return new Reading.Failed();
    }
  }

  private boolean isCurrent() throws IOException {
    return equals(of(entry, target));
  }

  private static void write(OutputStream copy, byte[] block, int length) {
    try {
      copy.write(block, 0, length);
    } catch (IOException unwritable) {
      throw new UncheckedIOException(unwritable);
    }
  }

  /**
   * The name is taken as bytes, which no node's locale changes, and the time in whole seconds,
   * which every protocol for sharing folders keeps.
   */
  private MessageDigest digestOfNameAndTime() {
    String name = entry.toUri().getRawPath().replaceFirst(".*/", "");
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      digest.update((name + "/" + modified.to(TimeUnit.SECONDS) + "/").getBytes(UTF_8));
      return digest;
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException(impossible);
    }
  }
}

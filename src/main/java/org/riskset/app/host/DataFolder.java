package org.riskset.app.host;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;

/**
 * The folder named by {@code --data}, held by one process at a time. The operating system drops the
 * lock when that process ends, however it ends.
 */
public final class DataFolder implements AutoCloseable {
  private final Path path;
  private final FileChannel lock;

  private DataFolder(Path path, FileChannel lock) {
    this.path = path;
    this.lock = lock;
  }

  public static DataFolder lock(Path folder) {
    return lockIfFree(folder)
        .orElseThrow(
            () ->
                Refusal.conflict(
                    "Another Riskset is using the data folder %s. Stop it, or choose another with --data.",
                    folder.toAbsolutePath().normalize()));
  }

  public static Optional<DataFolder> lockIfFree(Path folder) {
    try {
      Path path = Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
      FileChannel lock = FileChannel.open(path.resolve("riskset.lock"), CREATE, WRITE);
      if (!acquire(lock)) {
        lock.close();
        return Optional.empty();
      }
      return Optional.of(new DataFolder(path.toRealPath(), lock));
    } catch (IOException failure) {
      throw unusable(folder.toAbsolutePath().normalize(), failure);
    }
  }

  private static boolean acquire(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException heldByThisProcess) {
      return false;
    }
  }

  public static Refusal unusable(Path folder, IOException failure) {
    return Refusal.unavailable(
        "Cannot write in the data folder %s (%s). Check its owner, permissions and free space, or"
            + " choose another with --data.",
        folder, reason(failure));
  }

  public static Object reason(IOException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such folder";
    }
    if (failure instanceof AccessDeniedException denied) {
      return Message.of("no permission for %s", denied.getFile());
    }
    if (failure instanceof FileAlreadyExistsException taken) {
      return Message.of("%s is not a folder", taken.getFile());
    }
    return String.valueOf(failure.getMessage());
  }

  /** Returns the folder's absolute path, with links resolved. */
  public Path path() {
    return path;
  }

  /**
   * Creates an empty private folder for uploads, deleting any patient data that a crash left there.
   */
  public Path freshUploads() throws IOException {
    Path uploads = path.resolve("uploads.tmp");
    PrivateFiles.delete(uploads);
    return PrivateFiles.folder(uploads);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}

package org.riskset.app.postgres;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import com.sun.security.auth.module.UnixSystem;
import java.io.IOException;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Refusal;

/** The operating system account that runs PostgreSQL, which refuses to run as root. */
public enum PostgresAccount {
  /** An ordinary user runs it as themselves. */
  CALLER(),
  /**
   * Root runs it in a new user namespace, where it has no privileges but still owns root's files.
   */
  NAMESPACE("unshare", "-U"),
  /** Root runs it as the user nobody where namespaces are forbidden, as in most containers. */
  NOBODY("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups");

  private static final int ROOT_ID = 0;
  private static final int NOBODY_ID = 65534;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable
  private final List<String> prefix;

  PostgresAccount(String... prefix) {
    this.prefix = List.of(prefix);
  }

  /** The account that can keep PostgreSQL's files in {@code home}, a child of {@code folder}. */
  static PostgresAccount choose(Path folder, Path home) throws IOException, InterruptedException {
    long caller = new UnixSystem().getUid();
    long owner = Files.exists(home) ? ownerOf(home) : caller;
    if (owner != caller && !(caller == ROOT_ID && owner == NOBODY_ID)) {
      throw Refusal.conflict(
          "The database in %s belongs to the user %s. Run Riskset as that user, or choose another"
              + " folder with --data.",
          folder, Files.getOwner(home).getName());
    }
    if (caller != ROOT_ID) {
      return CALLER;
    }
    for (PostgresAccount account : List.of(NAMESPACE, NOBODY)) {
      if (account.run("test", "-x", folder.toString()).succeeded()) {
        return account;
      }
    }
    throw Refusal.unavailable(
        "PostgreSQL does not run as root, and no other account can reach %s. Run Riskset as an"
            + " ordinary user, or choose with --data a folder that every user can enter.",
        folder);
  }

  public ProgramRun run(String... command) throws InterruptedException {
    return ProgramRun.run(command(command));
  }

  public List<String> command(String... words) {
    return Stream.concat(prefix.stream(), Stream.of(words)).toList();
  }

  /** Makes this account the owner of a file, or of a folder and all that is in it. */
  public void take(Path path) throws IOException {
    if (this == CALLER) {
      return;
    }
    int owner = this == NOBODY ? NOBODY_ID : ROOT_ID;
    Files.walkFileTree(
        path,
        new SimpleFileVisitor<>() {
          @Override
          public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes)
              throws IOException {
            return visitFile(folder, attributes);
          }

          @Override
          public FileVisitResult visitFile(Path file, BasicFileAttributes attributes)
              throws IOException {
            try {
              if (ownerOf(file) != owner) {
                Files.setAttribute(file, "unix:uid", owner, NOFOLLOW_LINKS);
              }
              return FileVisitResult.CONTINUE;
            } catch (IOException failure) {
              return visitFileFailed(file, failure);
            }
          }

          @Override
          public FileVisitResult visitFileFailed(Path file, IOException failure)
              throws IOException {
            // A server that outlived its JVM may still be removing files.
            if (failure instanceof NoSuchFileException) {
              return FileVisitResult.CONTINUE;
            }
            throw failure;
          }
        });
  }

  private static long ownerOf(Path path) throws IOException {
    return Integer.toUnsignedLong((Integer) Files.getAttribute(path, "unix:uid", NOFOLLOW_LINKS));
  }
}

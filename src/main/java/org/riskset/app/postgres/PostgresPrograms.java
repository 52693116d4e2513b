package org.riskset.app.postgres;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.riskset.base.Refusal;
import org.riskset.db.PrivateFiles;
import org.tukaani.xz.XZInputStream;

/** PostgreSQL's executables, unpacked from the archive on the class path. */
final class PostgresPrograms {
  private static final String PREFIX = "programs-";

  private final Path folder;

  private PostgresPrograms(Path folder) {
    this.folder = folder;
  }

  /**
   * Unpacks the programs unless they are already there. The folder is named after the archive's
   * checksum, so an upgrade gets a new one.
   */
  static PostgresPrograms unpackInto(Path home) throws IOException {
    Path folder = home.resolve(PREFIX + checksum());
    if (Files.notExists(folder)) {
      Path draft = PrivateFiles.folder(PrivateFiles.draftOf(folder));
      try (var archive =
          new TarArchiveInputStream(new XZInputStream(new BufferedInputStream(archive())))) {
        for (var entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
          unpack(entry, archive, draft);
        }
      }
      PrivateFiles.publish(draft, folder);
    }
    return new PostgresPrograms(folder);
  }

  String path(String program) {
    return folder.resolve("bin").resolve(program).toString();
  }

  /** The live processes of these programs, or of another version of them in the same home. */
  List<ProcessHandle> running() {
    return ProcessHandle.allProcesses().filter(this::includes).toList();
  }

  boolean includes(ProcessHandle process) {
    ProcessHandle.Info info = process.info();
    return info.command()
        .or(info::commandLine)
        .orElse("")
        .startsWith(folder.resolveSibling(PREFIX).toString());
  }

  void deleteOtherVersions() throws IOException {
    try (DirectoryStream<Path> versions =
        Files.newDirectoryStream(folder.resolveSibling("."), PREFIX + "*")) {
      for (Path version : versions) {
        if (!Files.isSameFile(version, folder)) {
          PrivateFiles.delete(version);
        }
      }
    }
  }

  private static void unpack(TarArchiveEntry entry, InputStream content, Path folder)
      throws IOException {
    Path path = entry.resolveIn(folder);
    Files.createDirectories(entry.isDirectory() ? path : path.resolveSibling(".").normalize());
    if (entry.isSymbolicLink()) {
      Files.createSymbolicLink(path, Path.of(entry.getLinkName()));
    } else if (entry.isLink()) {
      Files.createLink(path, folder.resolve(entry.getLinkName()));
    } else if (!entry.isDirectory()) {
      Files.copy(content, path);
      boolean executable = (entry.getMode() & 0100) != 0;
      Files.setPosixFilePermissions(
          path, PosixFilePermissions.fromString(executable ? "rwx------" : "rw-------"));
      PrivateFiles.flush(path);
    }
  }

  private static String checksum() throws IOException {
    try (var archive = new CheckedInputStream(archive(), new CRC32())) {
      archive.transferTo(OutputStream.nullOutputStream());
      return Long.toHexString(archive.getChecksum().getValue());
    }
  }

  private static InputStream archive() {
    String system = System.getProperty("os.name", "");
    String processor = System.getProperty("os.arch", "");
    String name =
        "/postgres-%s-%s.txz"
            .formatted(
                system.replace("Mac OS X", "darwin").replace("Linux", "linux"),
                processor.replace("amd64", "x86_64").replace("aarch64", "arm_64"));
    InputStream archive = PostgresPrograms.class.getResourceAsStream(name);
    if (archive == null) {
      throw Refusal.unavailable(
          "This build has no embedded PostgreSQL for %s on %s. Set RISKSET_DATABASE_URL to a"
              + " PostgreSQL server.",
          system, processor);
    }
    return archive;
  }
}

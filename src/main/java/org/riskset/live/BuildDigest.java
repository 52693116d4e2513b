package org.riskset.live;

import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.riskset.db.Digest;

/** Identifies the running code, so that no other build trusts a checkpoint that this one saved. */
final class BuildDigest {
  /**
   * The digest of all of Riskset's classes. A list of only those that affect a checkpoint could go
   * stale.
   */
  static final Digest VALUE = compute();

  private BuildDigest() {}

  /** The classes are in a jar when packaged, and in a folder under test. */
  private static Digest compute() {
    try (Stream<Path> files =
        Files.walk(
            Path.of(
                BuildDigest.class.getProtectionDomain().getCodeSource().getLocation().toURI()))) {
      return Digest.of(files.filter(Files::isRegularFile).sorted().map(Digest::ofFile).toArray());
    } catch (IOException | URISyntaxException failure) {
      throw new IllegalStateException("Riskset cannot read its own classes", failure);
    }
  }
}

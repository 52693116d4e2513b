package org.riskset.log.erasure;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.db.Digest;
import org.riskset.db.PrivateFiles;

/**
 * A file that lists erasures outside the database, so that a restore does not undo them. It holds
 * keyed digests and times, and no id.
 */
public record ErasureLedger(Path file) {
  private static final String NAME = "riskset-erasures.txt";
  private static final String HEADER =
      "# Riskset erasures, format 1. Keep this file with the backups.";

  /** The type of an entry. The constants' names are stored in the file. */
  public enum Kind {
    ERASED,
    LIFTED
  }

  /**
   * One line of the file.
   *
   * @param cohort a digest of the cohort's secret, which distinguishes it from another cohort of
   *     the same name
   * @param id the keyed digest of the patient's id
   */
  public record Entry(Instant at, Kind kind, Digest cohort, Digest id) {
    static final Comparator<Entry> IN_ORDER =
        Comparator.comparing(Entry::at).thenComparing(Entry::line);

    private static Entry parse(String line) {
      String[] parts = line.strip().split(" ", -1);
      if (parts.length != 4 || parts[2].length() != 64 || parts[3].length() != 64) {
        throw new IllegalArgumentException();
      }
      return new Entry(
          Instant.parse(parts[0]),
          Words.find(Kind.class, parts[1]).orElseThrow(IllegalArgumentException::new),
          Digest.parse(parts[2]),
          Digest.parse(parts[3]));
    }

    private String line() {
      return at + " " + Words.of(kind) + " " + cohort + " " + id;
    }
  }

  public static ErasureLedger in(Path folder) {
    return new ErasureLedger(folder.resolve(NAME).toAbsolutePath().normalize());
  }

  public static ErasureLedger beside(Path backup) {
    return in(backup.toAbsolutePath().resolveSibling("."));
  }

  public boolean exists() {
    return Files.exists(file);
  }

  /** Reads the entries. Returns none if the file does not exist. */
  public Set<Entry> read() {
    try (Stream<String> lines = exists() ? Files.lines(file) : Stream.empty()) {
      return lines
          .filter(line -> !line.isBlank() && !line.startsWith("#"))
          .map(Entry::parse)
          .collect(Collectors.toCollection(HashSet::new));
    } catch (IOException
        | UncheckedIOException
        | IllegalArgumentException
        | DateTimeParseException failure) {
      throw Refusal.unavailable(
          "Cannot read the list of erasures %s. Check its permissions, or replace it with another copy.",
          file);
    }
  }

  /** Adds entries, keeping those already in the file. Creates the file even if there are none. */
  public void add(Collection<Entry> entries) {
    Set<Entry> all = read();
    if (!all.addAll(entries) && exists()) {
      return;
    }
    String text =
        Stream.concat(Stream.of(HEADER), all.stream().sorted(Entry.IN_ORDER).map(Entry::line))
            .collect(Collectors.joining("\n", "", "\n"));
    try {
      PrivateFiles.replace(file, out -> out.write(text.getBytes(UTF_8)));
    } catch (IOException failure) {
      throw Refusal.unavailable(
          "Cannot write the list of erasures %s. Check its folder, permissions and free space.",
          file);
    }
  }
}

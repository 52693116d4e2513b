package org.riskset.source.folder;

import static org.riskset.base.Message.quote;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.Timekeeper;

/** A folder that Riskset reads, and never writes. */
public final class WatchedFolder {
  private static final int MOST_FILES = 100_000;

  /** Hidden files, Office's and editors' lock and backup files, and unfinished transfers. */
  private static final Pattern PASSED_OVER =
      Pattern.compile(
          "(?is)[.~#].*|.*~|.*\\.(tmp|temp|part|partial|filepart|crdownload|swp|lock|lck)|thumbs\\.db|desktop\\.ini");

  private final Path path;
  private final Predicate<String> pattern;

  /** Saves reading every file again at every run. */
  private final Map<FileVersion, Reading.Whole> keys = new ConcurrentHashMap<>();

  private WatchedFolder(Path path, Predicate<String> pattern) {
    this.path = path;
    this.pattern = pattern;
  }

  /** Reads the settings. The folder need not exist yet: a share may be mounted later. */
  public static WatchedFolder read(SettingGroup declaration) {
    String path = declaration.text("path").orElseThrow(() -> declaration.missing("path"));
    List<String> patterns = declaration.list("pattern");
    if (patterns.stream().anyMatch(pattern -> pattern.matches(".*[/\\\\{}\\[\\]].*"))) {
      throw declaration.wrong(
          "pattern",
          Message.of("Give names of files, with * and ? as wildcards, such as *.csv,*.xlsx."));
    }
    try {
      return new WatchedFolder(Path.of(path).toAbsolutePath(), anyOf(patterns));
    } catch (InvalidPathException unreadable) {
      throw declaration.wrong("path", Message.of("Give the path of a folder."));
    }
  }

  private static Predicate<String> anyOf(List<String> patterns) {
    String regex =
        patterns.stream()
            .map(pattern -> Pattern.quote(pattern).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"))
            .collect(Collectors.joining("|"));
    return Pattern.compile("(?isu)" + (patterns.isEmpty() ? ".*" : regex)).asMatchPredicate();
  }

  /** Lists the files that a feed would import, the oldest first. */
  public List<FileVersion> list(Consumer<Message> notes) {
    Map<Path, FileVersion> byTarget = new HashMap<>();
    try (DirectoryStream<Path> entries = Files.newDirectoryStream(path, this::isWanted)) {
      Path root = path.toRealPath();
      for (Path entry : entries) {
        Timekeeper.stopIfInterrupted();
        look(entry, root, notes)
            .ifPresent(file -> byTarget.merge(file.target(), file, WatchedFolder::preferred));
        if (byTarget.size() > MOST_FILES) {
          throw Refusal.tooLarge(
              "The folder has more than %s files. Move the old ones away.", MOST_FILES);
        }
      }
    } catch (NoSuchFileException | NotDirectoryException missing) {
      throw Refusal.unavailable(
          "The source's folder does not exist. Mount it, or correct the source's PATH.");
    } catch (AccessDeniedException denied) {
      throw Refusal.unavailable(
          "The source's folder cannot be read. Check its owner and permissions.");
    } catch (IOException | DirectoryIteratorException failed) {
      throw Refusal.unavailable("The source's folder cannot be listed. Check its disk or share.");
    }
    keys.keySet().retainAll(new HashSet<>(byTarget.values()));
    return byTarget.values().stream()
        .sorted(Comparator.comparing(FileVersion::modified).thenComparing(FileVersion::entry))
        .toList();
  }

  private boolean isWanted(Path entry) {
    String name = String.valueOf(entry.getFileName());
    return !PASSED_OVER.matcher(name).matches() && pattern.test(name);
  }

  private static Optional<FileVersion> look(Path entry, Path root, Consumer<Message> notes)
      throws IOException {
    Path target = root.resolve(entry.getFileName());
    try {
      if (Files.isSymbolicLink(target)) {
        if (!Files.exists(target) || !target.toRealPath().startsWith(root)) {
          notes.accept(
              Message.of(
                  "%s is a link to nothing in the folder, so it was not followed.",
                  quote(String.valueOf(entry.getFileName()))));
          return Optional.empty();
        }
        target = target.toRealPath();
      }
      FileVersion file = FileVersion.of(root.resolve(entry.getFileName()), target);
      return Files.isRegularFile(target) ? Optional.of(file) : Optional.empty();
    } catch (NoSuchFileException removedMeanwhile) {
      return Optional.empty();
    }
  }

  /** Of two names for one file, chooses its own name before a link's, and else the first. */
  private static FileVersion preferred(FileVersion one, FileVersion other) {
    Comparator<FileVersion> linksLast =
        Comparator.comparing(file -> !file.entry().equals(file.target()));
    return linksLast.thenComparing(FileVersion::entry).compare(one, other) <= 0 ? one : other;
  }

  /** Finds a file's key, which takes reading it unless this node already has. */
  public Reading keyOf(FileVersion file) {
    Reading known = keys.get(file);
    Reading reading = known == null ? file.readInto(OutputStream.nullOutputStream()) : known;
    if (reading instanceof Reading.Whole whole) {
      keys.put(file, whole);
    }
    return reading;
  }

  /** Copies a file. The copy is whole only if it has the key that the file had earlier. */
  public Reading copy(FileVersion file, String key, Path copy) throws IOException {
    Reading reading;
    try (OutputStream out = Files.newOutputStream(copy)) {
      reading = file.readInto(out);
    }
    if (reading.equals(new Reading.Whole(key))) {
      return reading;
    }
    keys.remove(file);
    return reading instanceof Reading.Failed ? reading : new Reading.Changed();
  }
}

package org.riskset.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.entry;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.riskset.base.Refusal;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.Settings;
import org.riskset.outside.Timekeeper;
import org.riskset.source.folder.FileVersion;
import org.riskset.source.folder.Reading;
import org.riskset.source.folder.WatchedFolder;

class FolderSourceTest {
  private final TestTime time = new TestTime();
  private Path root;
  private Path folder;
  private RecordingRun run;

  @BeforeEach
  void makeFolders(@TempDir Path temporary) throws IOException {
    root = temporary;
    folder = Files.createDirectory(root.resolve("in"));
    run = new RecordingRun(Files.createDirectory(root.resolve("scratch")));
  }

  private Sources source(String... more) {
    return time.declare(Map.of("KIND", "folder", "PATH", folder.toString()), more);
  }

  private void write(String name, String text, int second) throws IOException {
    Files.setLastModifiedTime(
        Files.writeString(folder.resolve(name), text), FileTime.fromMillis(second * 1000L));
  }

  @Test
  void eachFileArrivesOnceOldestFirstAndStaysWhereItIs() throws IOException {
    write("a.csv", "third", 30);
    write("c.csv", "first", 10);
    write("b.csv", "second", 20);
    Sources source = source("quiet-time", "2m");
    assertThat(run.fetch(source))
        .containsExactly(
            entry("c.csv", "first"), entry("b.csv", "second"), entry("a.csv", "third"));
    assertThat(run.fetch(source)).isEmpty();
    assertThat(time.seconds()).containsExactly(120L);
    assertThat(folder.toFile().list()).hasSize(3);
    assertThat(run.scratchFolder()).isEmptyDirectory();
  }

  @Test
  void aReplacedFileIsNewEvenWithTheSameSizeAndTime() throws IOException {
    Sources source = source();
    write("a.csv", "dead=0", 10);
    run.fetch(source);
    write("a.csv", "dead=1", 10);
    assertThat(run.fetch(source)).containsExactly(entry("a.csv", "dead=1"));
    write("a.csv", "dead=0", 20);
    assertThat(run.fetch(source)).containsExactly(entry("a.csv", "dead=0"));
  }

  @Test
  void anotherNodeThatMountsTheFolderElsewhereFindsTheSameKeys() throws IOException {
    write("a.csv", "text", 10);
    assertThat(run.fetch(source())).hasSize(1);
    folder = Files.createDirectory(root.resolve("mounted"));
    Files.setLastModifiedTime(
        Files.writeString(folder.resolve("a.csv"), "text"), FileTime.fromMillis(10_400));
    assertThat(run.fetch(source())).isEmpty();
  }

  @Test
  void aFileThatChangesInTheQuietTimeWaitsThoughItsTimeIsOld() throws IOException {
    write("growing.csv", "half", 10);
    write("allocated.csv", "ab\0\0", 10);
    write("removed.csv", "gone", 10);
    write("done.csv", "done", 20);
    time.meanwhile =
        () -> {
          write("growing.csv", "half and half", 10);
          write("allocated.csv", "abcd", 10);
          Files.deleteIfExists(folder.resolve("removed.csv"));
        };
    Sources source = source();
    assertThat(run.fetch(source)).containsOnlyKeys("done.csv");
    assertThat(run.notes).hasSize(3).allMatch(note -> note.contains("still changing"));
    time.meanwhile = () -> {};
    assertThat(run.fetch(source))
        .containsExactly(entry("allocated.csv", "abcd"), entry("growing.csv", "half and half"));
  }

  @Test
  void aCopyIsWholeOnlyIfItHasTheContentThatWasSeenBefore() throws IOException {
    write("a.csv", "text", 10);
    WatchedFolder watched =
        WatchedFolder.read(new SettingGroup(Settings.of(Map.of("path", folder.toString())), ""));
    FileVersion file = watched.list(note -> {}).get(0);
    assertThat(watched.copy(file, "the key of other content", root.resolve("copy")))
        .isEqualTo(new Reading.Changed());
  }

  @Test
  void hiddenTemporaryAndUnmatchedFilesArePassedOver() throws IOException {
    for (String name :
        List.of(
            ".a.csv", "~$a.xlsx", ".~lock.a.csv#", "a.csv.PART", "a.tmp", "a.csv~", "Thumbs.db")) {
      write(name, "", 10);
    }
    write("Obitos (1).CSV", "", 10);
    write("a.xlsx", "", 10);
    write("readme.txt", "", 10);
    Files.writeString(Files.createDirectory(folder.resolve("old.csv")).resolve("b.csv"), "");
    assertThat(run.fetch(source("pattern", "*(?).csv, *.xls?")))
        .containsOnlyKeys("Obitos (1).CSV", "a.xlsx");
    assertThat(run.fetch(source())).containsOnlyKeys("readme.txt");
  }

  @Test
  void onlyLinksWithinTheFolderAreFollowed() throws IOException {
    write("today.csv", "today", 10);
    write(".hidden", "linked", 10);
    Files.createSymbolicLink(folder.resolve("latest.csv"), Path.of("today.csv"));
    Files.createSymbolicLink(folder.resolve("shown.csv"), Path.of(".hidden"));
    Files.createSymbolicLink(
        folder.resolve("out.csv"), Files.writeString(root.resolve("in-private"), "private"));
    Files.createSymbolicLink(folder.resolve("loop.csv"), Path.of("loop.csv"));
    assertThat(run.fetch(source()))
        .containsOnly(entry("today.csv", "today"), entry("shown.csv", "linked"));
    assertThat(run.notes).hasSize(2).allMatch(note -> note.contains("not followed"));
  }

  @Test
  void aMissingFolderIsAFailure() throws IOException {
    Sources source = source();
    assertThat(source.check("lab")).hasToString("The folder can be read. Files that match: 0.");
    Files.delete(folder);
    assertThat(run.failure(source)).contains("does not exist");
    Files.writeString(folder, "a file in its place");
    assertThatThrownBy(() -> source.check("lab")).isInstanceOf(Refusal.class);
  }

  @Test
  void aFileThatIsTooLargeFailsTheRunAfterTheOthersHaveArrived() throws IOException {
    try (RandomAccessFile sparse =
        new RandomAccessFile(folder.resolve("Maria.csv").toFile(), "rw")) {
      sparse.setLength((1L << 30) + 1);
    }
    write("a.csv", "text", 10);
    assertThat(run.failure(source())).contains("too large or cannot be read: 1");
    assertThat(run.files).containsOnlyKeys("a.csv");
    assertThat(run.notes).singleElement().asString().contains("\"Maria.csv\" is larger than 1 GB");
  }

  @Test
  void anInterruptEndsTheRealQuietTime() throws IOException {
    write("a.csv", "text", 10);
    time.meanwhile =
        () -> {
          Thread.currentThread().interrupt();
          Timekeeper.REAL.pause(Duration.ofHours(1));
        };
    assertThatThrownBy(() -> run.fetch(source())).isInstanceOf(Refusal.class);
    assertThat(Thread.interrupted()).isTrue();
    assertThat(run.files).isEmpty();
  }
}

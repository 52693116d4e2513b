package org.riskset.source;

import static org.riskset.base.Message.quote;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.Timekeeper;
import org.riskset.source.folder.FileVersion;
import org.riskset.source.folder.Reading;
import org.riskset.source.folder.WatchedFolder;

/**
 * Delivers each new file of a folder once it is finished: that is, once its content has stayed the
 * same for the quiet time. A file's own times cannot show this, since a copy may preserve them and
 * a share has its own clock.
 */
final class FolderSource extends DeclaredSource {
  private final WatchedFolder folder;
  private final Duration quietTime;
  private final Timekeeper time;

  FolderSource(String name, SettingGroup declaration, Timekeeper time) {
    super(name, Kind.FOLDER);
    this.folder = WatchedFolder.read(declaration);
    this.quietTime = declaration.duration("quiet-time", Duration.ofSeconds(30));
    this.time = time;
  }

  @Override
  Message check() {
    return Message.of(
        "The folder can be read. Files that match: %s.", folder.list(note -> {}).size());
  }

  @Override
  public void fetch(Run run) {
    List<Message> faults = new ArrayList<>();
    Map<FileVersion, String> waiting = new LinkedHashMap<>();
    for (FileVersion file : recordingFailure(() -> folder.list(run::note))) {
      if (file.size() > LARGEST_FILE_BYTES) {
        faults.add(
            Message.of(
                "%s is larger than 1 GB, which is the most that an import takes. Split it, or remove it.",
                quote(file.name())));
      } else {
        keyOf(file, () -> folder.keyOf(file), run, faults)
            .filter(key -> !run.hasReceived(key))
            .ifPresent(key -> waiting.put(file, key));
      }
    }
    if (!waiting.isEmpty()) {
      time.pause(quietTime);
    }
    waiting.forEach((file, key) -> copyAndDeliver(file, key, run, faults));
    if (!faults.isEmpty()) {
      // Only the notes name the files, because a name may identify a patient and this is logged.
      faults.forEach(run::note);
      throw recorded(
          Refusal.invalid(
              "Files in the folder that are too large or cannot be read: %s. The run's notes name them.",
              faults.size()));
    }
  }

  private void copyAndDeliver(FileVersion file, String key, Run run, List<Message> faults) {
    Path copy = run.scratchFolder().resolve("delivery");
    try {
      if (keyOf(file, () -> folder.copy(file, key, copy), run, faults).isPresent()) {
        run.receive(new Delivery(key, file.name(), copy, List.of()));
      }
    } finally {
      var unused = copy.toFile().delete();
    }
  }

  /** Reads a file, and returns its key. If it has changed or cannot be read, it reports that. */
  private Optional<String> keyOf(
      FileVersion file, Step<Reading> read, Run run, List<Message> faults) {
    Reading reading = recordingFailure(read);
    if (reading instanceof Reading.Whole whole) {
      return Optional.of(whole.key());
    }
    if (reading instanceof Reading.Changed) {
      run.note(
          Message.of("%s is still changing, so it waits for the next run.", quote(file.name())));
    } else {
      faults.add(
          Message.of("%s cannot be read. Check its owner and permissions.", quote(file.name())));
    }
    return Optional.empty();
  }
}

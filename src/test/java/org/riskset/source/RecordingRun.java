package org.riskset.source;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.outside.ExternalSystem;

/** Stands for a feed of the source named lab. It keeps the texts that it receives, unzipped. */
final class RecordingRun implements Source.Run {
  final Map<String, String> files = new LinkedHashMap<>();
  final List<String> notes = new ArrayList<>();
  final Set<String> keys = new HashSet<>();
  private final Path scratch;

  RecordingRun(Path scratch) {
    this.scratch = scratch;
  }

  /** Runs the feed once more, and returns what arrived. */
  @CanIgnoreReturnValue
  Map<String, String> fetch(Sources sources) {
    files.clear();
    notes.clear();
    sources.named("lab").orElseThrow().fetch(this);
    return files;
  }

  /** Runs the feed, expects a failure that was recorded and discloses nothing, and returns it. */
  String failure(Sources sources) {
    Refusal refusal = catchThrowableOfType(Refusal.class, () -> fetch(sources));
    assertThat(refusal).as("the failure").isNotNull();
    String cause = refusal.detail().toString();
    assertThat(cause).doesNotContain("Maria", "signature", "access-", "eyJ", RedcapStandIn.TOKEN);
    assertThat(ExternalSystem.recentFailures())
        .filteredOn(failure -> failure.of() == ExternalSystem.SOURCE)
        .extracting(failure -> failure.cause().toString())
        .containsExactly("lab: " + cause);
    return cause;
  }

  @Override
  public Path scratchFolder() {
    return scratch;
  }

  @Override
  public Set<String> resourceTypes() {
    return Set.of("Patient", "Encounter");
  }

  @Override
  public boolean hasReceived(String key) {
    return keys.contains(key);
  }

  @Override
  public void receive(Source.Delivery delivery) {
    assertThat(delivery.file()).hasParent(scratch);
    keys.add(delivery.key());
    delivery.notes().forEach(this::note);
    try {
      if (delivery.name().endsWith(".zip")) {
        unzip(delivery.file());
      } else {
        files.put(delivery.name(), Files.readString(delivery.file()));
      }
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void unzip(Path file) throws IOException {
    try (ZipFile zip = new ZipFile(file.toFile())) {
      for (ZipEntry entry : Collections.list(zip.entries())) {
        files.put(entry.getName(), new String(zip.getInputStream(entry).readAllBytes(), UTF_8));
      }
    }
  }

  @Override
  public void note(Message note) {
    notes.add(note.toString());
  }
}

package org.riskset.source.redcap;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.source.remote.Exported;
import org.riskset.source.remote.RetryBudget;

/** Exports all of a project's records in batches, and joins them into one CSV file. */
public final class RecordExport {
  /** Keeps well below the rate at which REDCap bans an address. */
  private static final Duration BETWEEN_BATCHES = Duration.ofMillis(500);

  private final RedcapApi api;
  private final RetryBudget budget;
  private final Path scratch;
  private int batchSize;
  private List<String> columns = List.of();
  private int deleted;

  public RecordExport(RedcapSettings settings, RetryBudget budget, Path scratch) {
    this.api = new RedcapApi(settings, budget);
    this.budget = budget;
    this.scratch = scratch;
    this.batchSize = settings.batchSize();
  }

  public Exported writeTo(OutputStream out) throws IOException {
    String idField = budget.retrying(() -> api.idField(listFile()));
    List<String> ids = List.copyOf(budget.retrying(() -> api.recordIds(idField, listFile())));
    for (int done = 0; done < ids.size(); ) {
      budget.pause(BETWEEN_BATCHES);
      List<String> wanted = ids.subList(done, Math.min(ids.size(), done + batchSize));
      Optional<Batch> batch = fetchOrShrink(idField, wanted);
      if (batch.isPresent()) {
        append(batch.get(), out);
        deleted += wanted.size() - batch.get().ids().size();
        done += wanted.size();
      }
    }
    List<Message> notes = new ArrayList<>();
    if (deleted > 0) {
      notes.add(Message.of("Records deleted or renamed in REDCap during the export: %s.", deleted));
    }
    if (columns.isEmpty()) {
      notes.add(Message.of("The project has no records that the token's user may see."));
    }
    return new Exported(columns.isEmpty(), notes);
  }

  private Path listFile() {
    return scratch.resolve("list.json");
  }

  /** Returns nothing if the batch was too large for REDCap, and halves the batches from then on. */
  private Optional<Batch> fetchOrShrink(String idField, List<String> wanted) {
    try {
      return Optional.of(budget.retrying(() -> fetch(idField, wanted)));
    } catch (Refusal refusal) {
      if (refusal.kind() != Refusal.Kind.TOO_LARGE || wanted.size() == 1) {
        throw refusal;
      }
      batchSize = wanted.size() / 2;
      return Optional.empty();
    }
  }

  /** A record may be absent only if it has left the project. Otherwise the reply was cut off. */
  private Batch fetch(String idField, List<String> wanted) {
    Batch batch = api.records(idField, wanted, scratch.resolve("batch.csv"));
    if (batch.ids().size() < wanted.size()) {
      Set<String> present = api.recordIds(idField, listFile());
      if (wanted.stream().anyMatch(id -> present.contains(id) && !batch.ids().contains(id))) {
        throw Refusal.unavailable(
            "REDCap lists records that it does not export. Check that the token's user has the right Full Data Set.");
      }
    }
    return batch;
  }

  private void append(Batch batch, OutputStream out) throws IOException {
    if (batch.ids().isEmpty()) {
      return;
    }
    if (!columns.isEmpty() && !columns.equals(batch.columns())) {
      throw Refusal.conflict(
          "The project's fields changed during the export, so nothing was imported. Run the feed again.");
    }
    batch.appendTo(out, columns.isEmpty());
    columns = batch.columns();
  }
}

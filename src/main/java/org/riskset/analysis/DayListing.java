package org.riskset.analysis;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.counts.SurveillanceEntry;
import org.riskset.analysis.rows.DatedRecords;
import org.riskset.analysis.rows.DayTally;
import org.riskset.analysis.rows.Group;
import org.riskset.analysis.rows.Plan;
import org.riskset.analysis.rows.Selector;
import org.riskset.cohort.Timeline;
import org.riskset.cohort.Variable;
import org.riskset.cohort.Words;
import org.riskset.live.Snapshot;
import org.riskset.log.Head;
import org.riskset.log.Json;

/** The dated records that {@code surveillance} counts, ready to be written out one by one. */
public final class DayListing {
  public static final List<Parameter<?>> PARAMETERS =
      Stream.concat(
              Common.ALL.stream(), Stream.of(SurveillanceEntry.CENSUS, SurveillanceEntry.TALLY))
          .toList();

  private final Snapshot snapshot;
  private final List<Variable> grouping;
  private final DatedRecords records;
  private final Selector selector;
  private final long lastDay;

  DayListing(Study study) {
    snapshot = study.snapshot();
    DayTally.Of counted = SurveillanceEntry.counted(study);
    Plan plan = study.dayPlan(counted);
    grouping = study.grouping().stream().map(study::variable).toList();
    records = new DatedRecords(study.definition(), plan, counted);
    selector = new Selector(study.definition(), plan, study.selection().cutoffIn(snapshot));
    lastDay = SurveillanceEntry.lastDay(study);
  }

  public Head head() {
    return snapshot.head();
  }

  public List<String> columns() {
    return Stream.concat(
            Stream.of("patient", "record.date", "record.kind", "record.value"),
            grouping.stream().map(Variable::name))
        .toList();
  }

  /** The keys of those who have a record. */
  BitSet patients() {
    BitSet keys = new BitSet();
    for (int key = 0; key < snapshot.keys(); key++) {
      int listed = key;
      Timeline recorded = snapshot.timeline(key);
      if (recorded != null) {
        list("", selector.placed(recorded), cells -> keys.set(listed));
      }
    }
    return keys;
  }

  /** Each record's cells, in the order in which patients were first recorded. */
  public void forEach(Consumer<List<JsonNode>> action) {
    for (int key = 0; key < snapshot.keys(); key++) {
      Timeline recorded = snapshot.timeline(key);
      if (recorded != null) {
        list(snapshot.id(key), selector.placed(recorded), action);
      }
    }
  }

  private void list(String patient, Timeline timeline, Consumer<List<JsonNode>> action) {
    for (int segment = 0; segment < timeline.segments(); segment++) {
      if (!selector.includes(timeline, segment)) {
        continue;
      }
      Group group = Group.of(grouping, selector.codes());
      records.forEach(
          timeline,
          segment,
          (time, kind, code) -> {
            if (DayTally.day(time) <= lastDay) {
              ArrayNode cells = Json.object().arrayNode().add(patient);
              cells.add(LocalDate.ofEpochDay(DayTally.day(time)).toString());
              cells.add(Words.of(kind)).add(value(kind, code));
              group.levels().values().forEach(cells::add);
              action.accept(cells.valueStream().toList());
            }
          });
    }
  }

  private @Nullable String value(DatedRecords.Kind kind, int code) {
    List<String> names =
        kind == DatedRecords.Kind.OUTCOME
            ? snapshot.definition().outcomeNames()
            : DayTally.levels(kind == DatedRecords.Kind.TALLY ? records.tally : records.census);
    return code < 0 ? null : names.get(code);
  }
}

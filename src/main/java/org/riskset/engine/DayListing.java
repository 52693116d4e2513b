package org.riskset.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Words;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.json.Json;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.method.surveillance.SurveillanceAnalysis;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;
import org.riskset.rows.tally.DatedRecords;
import org.riskset.rows.tally.DayTally;

/** The dated records that {@code surveillance} counts, ready to be written out one by one. */
public final class DayListing {
  public static final List<Parameter<?>> PARAMETERS =
      Stream.concat(
              CommonParameters.ALL.stream(),
              Stream.of(SurveillanceAnalysis.CENSUS, SurveillanceAnalysis.TALLY))
          .toList();

  private final Snapshot snapshot;
  private final List<Variable> grouping;
  private final DatedRecords records;
  private final Selector selector;
  private final long lastDay;

  DayListing(AnalysisContext context) {
    snapshot = context.snapshot();
    DayTally.Of counted = SurveillanceAnalysis.counted(context);
    Plan plan = context.dayPlan(counted);
    grouping = context.grouping().stream().map(context::variable).toList();
    records = new DatedRecords(context.definition(), plan, counted);
    selector = new Selector(context.definition(), plan, context.selection().cutoffIn(snapshot));
    lastDay = SurveillanceAnalysis.lastDay(context);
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

  /** The keys of the patients who have a record. */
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

package org.riskset.engine;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.AnalysisContext;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Parameter;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.cohort.timeline.Variable;
import org.riskset.json.EventJson;
import org.riskset.json.Json;
import org.riskset.live.Snapshot;
import org.riskset.log.store.Head;
import org.riskset.rows.select.PatientRows;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.Selector;
import org.riskset.rows.select.States;
import org.riskset.rows.select.Truncation;

/** The selected rows with every covariate, ready to be written out one by one. */
public final class RowListing {
  /** Also lists the patients with no time at risk, whom the summary's R script must count. */
  public static final Parameter<Boolean> EVERYONE =
      Parameter.flag(
          "everyone", Message.of("Give a patient with no time at risk a row of no length."));

  public static final List<Parameter<?>> FOR_SCRIPTS =
      Stream.concat(CommonParameters.ALL.stream(), Stream.of(EVERYONE, CommonParameters.TRUNCATION))
          .toList();

  /**
   * One row. Its values go with {@link RowListing#variables()}.
   *
   * @param after where the interval of an inexact outcome starts, or NaN
   * @param outcomes every outcome at the stop, of which {@code outcome} is the one that decides
   * @param imputed the variables whose values stand in for missing ones
   * @param stay null unless the selection has states
   */
  public record Row(
      int key,
      String patient,
      double start,
      double stop,
      int status,
      @Nullable String outcome,
      double after,
      List<Value> values,
      List<String> outcomes,
      List<String> imputed,
      @Nullable Stay stay) {
    /** Returns the cells, in the order of {@link RowListing#columns()}. */
    public List<JsonNode> cells() {
      ArrayNode cells =
          Json.object()
              .arrayNode()
              .add(patient)
              .add(Json.number(start))
              .add(Json.number(stop))
              .add(status)
              .add(status == Endpoint.EVENT ? 1 : 0)
              .add(outcome);
      values.forEach(value -> cells.add(EventJson.value(value)));
      cells.add(Json.number(after)).add(String.join(" ", outcomes)).add(String.join(" ", imputed));
      if (stay != null) {
        cells.add(stay.state()).add(stay.to());
      }
      return cells.valueStream().toList();
    }
  }

  /** A row's state, and the state to which the patient moves at its stop, if any. */
  public record Stay(String state, @Nullable String to) {}

  private final Snapshot snapshot;
  private final int from;
  private final int to;
  private final List<Variable> variables = new ArrayList<>();
  private final int[] columns;
  private final Selector selector;
  private final @Nullable States states;

  RowListing(AnalysisContext context, int from, int to) {
    this.snapshot = context.snapshot();
    this.from = from;
    this.to = to;
    states = context.selection().states();
    Definition definition = context.definition();
    variables.addAll(Variable.covariates(definition));
    variables.add(context.variable(Variable.SITE));
    definition.outcomes().stream()
        .filter(outcome -> !outcome.terminal())
        .forEach(outcome -> variables.add(context.variable(outcome.name())));
    Truncation truncation = context.selection().truncation();
    if (truncation != null) {
      variables.add(
          truncation.limit(
              definition, context.selection(), context.selection().cutoffIn(snapshot)));
    }
    List<String> required = context.grouping();
    List<String> names =
        Stream.concat(required.stream(), variables.stream().map(Variable::name)).toList();
    columns = IntStream.range(required.size(), names.size()).toArray();
    Plan plan =
        new Plan(
            context.selection(),
            names,
            required.size(),
            snapshot.sites(),
            Map.of(),
            false,
            context.arguments().has(EVERYONE) && context.get(EVERYONE));
    selector =
        new Selector(definition, context.imputing(plan), context.selection().cutoffIn(snapshot));
  }

  public Head head() {
    return snapshot.head();
  }

  /** The covariates, then the site, then whether each non-terminal outcome has happened yet. */
  public List<String> variables() {
    return variables.stream().map(Variable::name).toList();
  }

  /** The columns of a file. R would misread a status of 0, 1 and 2, so {@code event} is 0 or 1. */
  public List<String> columns() {
    return Stream.of(
            List.of("patient", "start", "stop", "status", "event", "outcome"),
            variables(),
            List.of("outcome.after", "outcome.all", "values.imputed"),
            states == null ? List.<String>of() : List.of("state.from", "state.to"))
        .flatMap(List::stream)
        .toList();
  }

  /** The keys of the patients who have a row. */
  BitSet patients() {
    BitSet keys = new BitSet();
    for (int key = from; key < to; key++) {
      Timeline timeline = snapshot.timeline(key);
      keys.set(key, timeline != null && selector.select(timeline).size() > 0);
    }
    return keys;
  }

  public long count() {
    AtomicLong count = new AtomicLong();
    forEach(row -> count.incrementAndGet());
    return count.get();
  }

  /** Visits the rows, in the order in which patients were first recorded and then by time. */
  public void forEach(Consumer<Row> action) {
    for (int key = from; key < to; key++) {
      Timeline timeline = snapshot.timeline(key);
      if (timeline == null) {
        continue;
      }
      PatientRows rows = selector.select(timeline);
      Timeline placed = selector.placed(timeline);
      for (int row = 0; row < rows.size(); row++) {
        action.accept(row(key, placed, rows, row));
      }
    }
  }

  private Row row(int key, Timeline timeline, PatientRows rows, int row) {
    Definition definition = snapshot.definition();
    List<Value> values = new ArrayList<>(columns.length);
    List<String> imputed = new ArrayList<>();
    for (int i = 0; i < columns.length; i++) {
      Variable variable = variables.get(i);
      double value = rows.value(row, columns[i]);
      values.add(variable.decode(value));
      if (!Double.isNaN(value) && Double.isNaN(variable.value(timeline, rows.valuesIn(row)))) {
        imputed.add(variable.name());
      }
    }
    boolean ended = rows.outcome(row) >= 0;
    return new Row(
        key,
        snapshot.id(key),
        rows.start(row),
        rows.stop(row),
        rows.status(row),
        ended ? definition.outcomes().get(rows.outcome(row)).name() : null,
        rows.after(row),
        values,
        ended ? Endpoint.names(definition, rows.outcomes(row, timeline)) : List.of(),
        imputed,
        states == null ? null : stay(states.names(), rows, row));
  }

  private static Stay stay(List<String> names, PatientRows rows, int row) {
    return new Stay(
        names.get(rows.state(row)), rows.to(row) == States.NONE ? null : names.get(rows.to(row)));
  }
}

package org.riskset.analysis;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.json.Json;
import org.riskset.log.store.Head;
import org.riskset.result.Table;
import org.riskset.result.Totals;
import org.riskset.result.Warning;
import org.riskset.result.shape.RecordReader;
import org.riskset.result.shape.RecordShape;
import org.riskset.result.shape.Shown;

/** What an analysis found at one position of the log. */
public final class Answer {

  /** The part of an answer that is computed, stored in editions and masked. */
  public record Fields<R extends AnalysisResult>(
      @JsonUnwrapped Totals totals, @JsonUnwrapped R result) {}

  /** How much work the answer took. */
  public enum Computed {
    /** The last answer was reused, because nothing has been recorded since. */
    CACHED,
    /** Only the patients who had changed were visited. */
    INCREMENTAL,
    /** Every patient was visited. */
    FULL
  }

  private final Head head;
  private final Analysis analysis;
  private final ObjectNode parameters;
  private final ObjectNode fields;
  private final List<Warning> warnings;
  private final Map<String, Long> bases;
  private final boolean plain;
  private final Computed computed;

  /** The fields as records, once they have been read. A page or a report asks many times. */
  private volatile @Nullable Fields<?> records;

  public Answer(
      Head head,
      Analysis analysis,
      ObjectNode parameters,
      ObjectNode fields,
      List<Warning> warnings,
      Map<String, Long> bases,
      boolean plain,
      Computed computed) {
    this.head = head;
    this.analysis = analysis;
    this.parameters = parameters;
    this.fields = fields;
    this.warnings = warnings;
    this.bases = bases;
    this.plain = plain;
    this.computed = computed;
  }

  public Head head() {
    return head;
  }

  public Analysis analysis() {
    return analysis;
  }

  public ObjectNode parameters() {
    return parameters;
  }

  /** The {@link Fields} as JSON. It is shared, and must not be changed. */
  public ObjectNode fields() {
    return fields;
  }

  public List<Warning> warnings() {
    return warnings;
  }

  /** How many patients some parts rest on, by {@link AnalysisContext#restsOn}. */
  public Map<String, Long> bases() {
    return bases;
  }

  /** Whether each patient is known to have one spell from time 0, with fixed values. */
  public boolean plain() {
    return plain;
  }

  public Computed computed() {
    return computed;
  }

  /** The same figures, to be labelled by another definition. */
  public Answer under(Head other) {
    return new Answer(other, analysis, parameters, fields, warnings, bases, plain, computed);
  }

  public Answer alsoWarning(List<Warning> more) {
    List<Warning> all = Stream.concat(warnings.stream(), more.stream()).toList();
    return new Answer(head, analysis, parameters, fields, all, bases, plain, computed);
  }

  public Answer cached() {
    return new Answer(head, analysis, parameters, fields, warnings, bases, plain, Computed.CACHED);
  }

  public ObjectNode json() {
    ObjectNode json =
        Json.object()
            .put("cohort", head.id())
            .put("analysis", analysis.name())
            .put("position", head.position())
            .put("computed", Words.of(computed));
    json.set("parameters", parameters);
    ArrayNode list = json.putArray("warnings");
    for (Warning warning : warnings) {
      list.addObject()
          .put("code", Words.of(warning.code()))
          .put("message", warning.message().toString());
    }
    return json.setAll(fields);
  }

  /** Reads the fields as records. */
  public Fields<?> read(RecordReader reader) {
    return (Fields<?>) reader.read(analysis.fieldsType(), fields);
  }

  public AnalysisResult result() {
    Fields<?> read = records;
    if (read == null) {
      read = read(RecordReader.plain());
      records = read;
    }
    return read.result();
  }

  public Totals totals() {
    return (Totals) RecordReader.plain().read(RecordShape.type(Totals.class), fields);
  }

  /** The value that a parameter had, given or by default. It must be a single value or a list. */
  public <T> Optional<T> used(Parameter<T> parameter) {
    JsonNode value = parameters.path(parameter.name());
    if (value.isMissingNode() || value.isNull()) {
      return Optional.empty();
    }
    return Optional.of(
        parameter.read(
            value.isArray()
                ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining(","))
                : value.asText()));
  }

  /** The values that a parameter such as {@code profile} gave to variables. */
  public Map<String, String> settings(String parameter) {
    Map<String, String> settings = new LinkedHashMap<>();
    parameters.path(parameter).forEachEntry((name, value) -> settings.put(name, value.asText()));
    return settings;
  }

  /** The items of a parameter that was resolved to a list, which may themselves hold commas. */
  public List<String> items(Parameter<?> parameter) {
    return parameters.path(parameter.name()).valueStream().map(JsonNode::asText).toList();
  }

  /** The values that a repeated parameter had. */
  public <T> List<T> allUsed(Parameter<T> parameter) {
    return parameters
        .path(parameter.name())
        .valueStream()
        .map(value -> parameter.read(value.asText()))
        .toList();
  }

  public boolean warnsOf(Warning.Code code) {
    return warnings.stream().anyMatch(warning -> warning.code() == code);
  }

  /** Whether some estimate is infinite, or its search did not converge. */
  public boolean isUnsettled() {
    return warnsOf(Warning.Code.INFINITE_COEFFICIENT) || warnsOf(Warning.Code.NOT_CONVERGED);
  }

  /** Its tables, the main one first. */
  public List<Table> tables() {
    RecordShape shape = RecordShape.of(analysis.fieldsType());
    return analysis.tables().stream().flatMap(source -> source.in(fields, shape).stream()).toList();
  }

  /** Returns the named table, or the main one if no name is given. */
  public Table table(@Nullable String name) {
    List<Table> tables = tables();
    if (name == null) {
      return tables.isEmpty()
          ? new Table(
              "", analysis.title(), List.of(Table.Column.of("group", Shown.Style.PLAIN)), List.of())
          : tables.get(0);
    }
    List<String> names = tables.stream().map(Table::name).toList();
    if (!names.contains(name)) {
      throw Refusal.invalid(
          "This answer has no table %s. %s", quote(name), Words.remedy(name, names));
    }
    return tables.get(names.indexOf(name));
  }
}

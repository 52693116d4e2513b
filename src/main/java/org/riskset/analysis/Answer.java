package org.riskset.analysis;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.json.Json;
import org.riskset.log.store.Head;
import org.riskset.result.Table;
import org.riskset.result.Warning;

/**
 * What an analysis found at one position of the log.
 *
 * @param fields the counts and the result; shared, and never changed
 * @param bases how many patients some parts rest on, by {@link AnalysisContext#restsOn}
 * @param plain whether each patient is known to have one spell from time 0, with fixed values
 */
public record Answer(
    Head head,
    Analysis analysis,
    ObjectNode parameters,
    ObjectNode fields,
    List<Warning> warnings,
    Map<String, Long> bases,
    boolean plain,
    Computed computed) {

  /** How much work the answer took. */
  public enum Computed {
    /** None: nothing has been recorded since it was last given. */
    CACHED,
    /** Maintained state took in the patients who had changed. */
    INCREMENTAL,
    /** Every patient was visited. */
    FULL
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

  /** The main table first. */
  public List<Table> tables() {
    return analysis.tables().stream().flatMap(source -> source.in(fields).stream()).toList();
  }

  /** The table of this name, or else the main one. */
  public Table table(@Nullable String name) {
    List<Table> tables = tables();
    if (name == null) {
      return tables.isEmpty()
          ? new Table("", analysis.title(), List.of("group"), List.of())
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

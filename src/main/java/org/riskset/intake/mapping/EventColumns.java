package org.riskset.intake.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.json.EventJson;
import org.riskset.json.LogEntry;

/** The {@code events} layout: a log as a table, with one row for each event. */
public final class EventColumns {
  public static final String COVARIATE = "covariates.";

  /**
   * The column that lists the covariates that an event makes unknown. A blank cell leaves a
   * covariate unchanged.
   */
  public static final String UNKNOWN = "unknown";

  public static final List<String> FIELDS =
      List.of(
          "position",
          "type",
          "patient",
          "at",
          "origin",
          "born",
          "site",
          "outcome",
          "after",
          "target",
          "replaces",
          "reason",
          "recordedAt",
          "recordedBy",
          "import");

  private final Definition definition;
  private final List<String> covariates;

  public EventColumns(Definition definition) {
    this.definition = definition;
    this.covariates = definition.covariates().recorded().stream().map(Covariate::name).toList();
  }

  public List<String> names() {
    return Stream.of(
            FIELDS.stream(), covariates.stream().map(name -> COVARIATE + name), Stream.of(UNKNOWN))
        .flatMap(names -> names)
        .toList();
  }

  public List<JsonNode> cells(LogEntry item) {
    ObjectNode event = EventJson.write(item, definition.clock());
    JsonNode values = event.path("covariates");
    List<JsonNode> cells = new ArrayList<>();
    FIELDS.forEach(field -> cells.add(event.path(field)));
    covariates.forEach(name -> cells.add(values.path(name)));
    String unknown =
        covariates.stream()
            .filter(name -> values.path(name).isNull())
            .collect(Collectors.joining(" "));
    cells.add(event.textNode(unknown));
    return cells;
  }
}

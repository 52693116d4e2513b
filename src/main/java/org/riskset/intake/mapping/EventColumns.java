package org.riskset.intake.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.json.EventJson;
import org.riskset.json.LogEntry;

/** The {@code events} layout: a log as a table, with one row for each event. */
public final class EventColumns {
  public static final String COVARIATE = "covariates.";
  public static final String IDENTIFIER = "identifiers.";
  public static final String VISIT = "visit";

  /**
   * The column that lists the covariates that an event makes unknown, and the identifiers that it
   * removes. A blank cell leaves either unchanged.
   */
  public static final String UNKNOWN = "unknown";

  private static final List<String> FIELDS =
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

  /** The fields of staff actions, apart from identifiers and reasons. */
  private static final List<String> OF_ACTIONS =
      List.of("kind", "about", "field", "text", "from", "to", "with", "kept");

  private final Definition definition;
  private final List<String> covariates;
  private final List<String> identifiers;

  /** The further fields of a cohort that declares identifiers, forms or visits. */
  private final List<String> ofWard;

  public EventColumns(Definition definition) {
    this.definition = definition;
    this.covariates = definition.covariates().recorded().stream().map(Covariate::name).toList();
    Protocol protocol = definition.protocol();
    identifiers = protocol.identifiers().stream().map(Identifier::name).toList();
    ofWard =
        identifiers.isEmpty() && protocol.forms().isEmpty() && protocol.visits().isEmpty()
            ? List.of()
            : Stream.concat(Stream.of(VISIT), OF_ACTIONS.stream()).toList();
  }

  /** Whether the layout has this column, apart from those of covariates and identifiers. */
  public static boolean isFixed(String column) {
    return FIELDS.contains(column)
        || OF_ACTIONS.contains(column)
        || column.equals(UNKNOWN)
        || column.equals(VISIT);
  }

  public List<String> names() {
    return Stream.of(
            FIELDS.stream(),
            covariates.stream().map(name -> COVARIATE + name),
            Stream.of(UNKNOWN),
            identifiers.stream().map(name -> IDENTIFIER + name),
            ofWard.stream())
        .flatMap(names -> names)
        .toList();
  }

  public List<JsonNode> cells(LogEntry item) {
    ObjectNode event = EventJson.write(item, definition.clock());
    if (ofWard.isEmpty() && item instanceof LogEntry.OfStaff) {
      event.put("reason", inOneCell(event));
    }
    JsonNode values = event.path("covariates");
    JsonNode identity = event.path(EventJson.IDENTIFIERS);
    List<JsonNode> cells = new ArrayList<>();
    FIELDS.forEach(field -> cells.add(event.path(field)));
    covariates.forEach(name -> cells.add(cell(values.path(name))));
    String unknown =
        Stream.concat(
                covariates.stream().filter(name -> values.path(name).isNull()),
                identifiers.stream()
                    .filter(name -> identity.path(name).isNull())
                    .map(name -> IDENTIFIER + name))
            .collect(Collectors.joining(" "));
    cells.add(event.textNode(unknown));
    identifiers.forEach(name -> cells.add(identity.path(name)));
    ofWard.forEach(field -> cells.add(event.path(field)));
    return cells;
  }

  private static JsonNode cell(JsonNode value) {
    return value.isArray()
        ? new TextNode(new Value.Choices(value.valueStream().map(JsonNode::asText).toList()).text())
        : value;
  }

  /** Writes a staff action's fields for a file that has no columns for them. */
  private static String inOneCell(ObjectNode action) {
    return Stream.concat(OF_ACTIONS.stream(), Stream.of("reason"))
        .filter(action::hasNonNull)
        .map(field -> field + ": " + action.get(field).asText())
        .collect(Collectors.joining("; "));
  }
}

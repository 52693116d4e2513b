package org.riskset.intake;

import static org.riskset.cohort.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;
import org.riskset.intake.sheet.Format;
import org.riskset.log.Fields;

/**
 * Which columns of a file hold what.
 *
 * @param link whether the file only adds to known patients; if null, that is inferred
 * @param json as it was given, to be kept with the import
 */
public record Mapping(
    Layout layout,
    Map<Role, String> columns,
    @Nullable Status status,
    Map<String, String> outcomeDates,
    List<Switch> switchDates,
    Map<String, Source> covariates,
    Format format,
    @Nullable Boolean link,
    ObjectNode json) {

  /** What a row of the file is. */
  public enum Layout {
    PATIENTS,
    VISITS,
    INTERVALS,
    /** This product's export of a log. */
    EVENTS
  }

  /** The mapping keys that each name one column. */
  public enum Role {
    PATIENT,
    ENTRY,
    ORIGIN,
    BORN,
    SITE,
    AT,
    START,
    END,
    AFTER
  }

  /** The codes of a status column. */
  public record Status(
      String column, Map<String, String> outcomes, List<String> censored, List<String> lost) {}

  /** A covariate that is {@code from} at entry, and {@code to} after the column's date. */
  public record Switch(String column, String covariate, String from, String to) {}

  /** A covariate's column, and what its codes stand for; a blank meaning is a missing value. */
  public record Source(String column, Map<String, String> values) {}

  public static Mapping read(JsonNode json) {
    List<String> keys = new ArrayList<>(Words.all(Role.class));
    keys.addAll(
        List.of("layout", "status", "outcomeDates", "switchDates", "covariates", "format", "link"));
    Fields fields = Fields.of(json, "mapping").only(keys);
    Map<Role, String> columns = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      fields.optional(Words.of(role), fields::text).ifPresent(column -> columns.put(role, column));
    }
    Fields covariates = fields.object("covariates");
    Map<String, Source> sources = new LinkedHashMap<>();
    covariates.names().forEach(name -> sources.put(name, source(covariates, name)));
    Mapping mapping =
        new Mapping(
            fields.choice("layout", Layout.class),
            columns,
            fields.has("status") ? status(fields.object("status")) : null,
            texts(fields.object("outcomeDates")),
            fields.objects("switchDates").stream().map(Mapping::switchDate).toList(),
            sources,
            Format.read(fields.object("format")),
            fields.optional("link", fields::flag).orElse(null),
            (ObjectNode) json);
    mapping.checkLayout();
    return mapping;
  }

  private static Source source(Fields covariates, String name) {
    if (covariates.node(name).isTextual()) {
      return new Source(covariates.text(name), Map.of());
    }
    Fields fields = covariates.object(name).only("column", "values");
    Fields values = fields.object("values");
    Map<String, String> meanings = new LinkedHashMap<>();
    for (String code : values.names()) {
      meanings.put(code, values.has(code) ? code(values.node(code), values.path(code)) : "");
    }
    return new Source(fields.text("column"), meanings);
  }

  private static Status status(Fields fields) {
    fields.only("column", "outcomes", "censored", "lost");
    return new Status(
        fields.text("column"),
        texts(fields.object("outcomes")),
        fields.list("censored", Mapping::code),
        fields.list("lost", Mapping::code));
  }

  private static Switch switchDate(Fields fields) {
    fields.only("column", "covariate", "from", "to");
    return new Switch(
        fields.text("column"),
        fields.text("covariate"),
        code(fields.node("from"), fields.path("from")),
        code(fields.node("to"), fields.path("to")));
  }

  private static String code(JsonNode node, String path) {
    return node.isNumber() || node.isBoolean() ? node.asText() : Fields.text(node, path);
  }

  private static Map<String, String> texts(Fields fields) {
    Map<String, String> texts = new LinkedHashMap<>();
    fields.names().forEach(name -> texts.put(name, fields.text(name)));
    return texts;
  }

  private void checkLayout() {
    if (layout == Layout.EVENTS && !columnNames().isEmpty()) {
      throw Refusal.invalid(
          "The events layout has columns of its own. Give nothing but layout and format.");
    }
    List<Role> required =
        switch (layout) {
          case PATIENTS -> status != null && outcomeDates.isEmpty() ? List.of(Role.END) : List.of();
          case EVENTS -> List.of();
          case VISITS -> List.of(Role.PATIENT, Role.AT);
          case INTERVALS -> List.of(Role.PATIENT, Role.START, Role.END);
        };
    for (Role role : required) {
      if (!has(role)) {
        throw Refusal.invalid("This mapping needs %s, to name a column.", Words.of(role));
      }
    }
    for (Role role : List.of(Role.AT, Role.START)) {
      if (has(role) && !required.contains(role)) {
        throw Refusal.invalid(
            "%s has no meaning in the %s layout.", Words.of(role), Words.of(layout));
      }
    }
    if (has(Role.AFTER) && status == null) {
      throw Refusal.invalid("after needs status, to say which outcome's interval it starts.");
    }

    for (Switch step : switchDates) {
      if (covariates.containsKey(step.covariate())) {
        throw Refusal.invalid(
            "%s is both in covariates and in switchDates. Keep one.", quote(step.covariate()));
      }
    }
  }

  public boolean has(Role role) {
    return columns.containsKey(role);
  }

  /** Every column that it names. */
  List<String> columnNames() {
    return Stream.of(
            columns.values().stream(),
            Stream.ofNullable(status).map(Status::column),
            outcomeDates.values().stream(),
            switchDates.stream().map(Switch::column),
            covariates.values().stream().map(Source::column))
        .flatMap(names -> names)
        .distinct()
        .toList();
  }
}

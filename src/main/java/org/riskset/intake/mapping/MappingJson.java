package org.riskset.intake.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.format.cell.MissingValues;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.NumberReader;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.mapping.Mapping.Source;
import org.riskset.json.Fields;

/** Reads a mapping's keys. {@link Mapping#read} then checks that they fit together. */
final class MappingJson {
  private static final List<String> KEYS =
      Stream.concat(
              Words.all(Role.class).stream(),
              Stream.of(
                  "layout",
                  "duration",
                  "status",
                  "outcomeDates",
                  "switchDates",
                  "covariates",
                  "identifiers",
                  "repeats",
                  "datedBy",
                  "atEntry",
                  "undated",
                  "only",
                  "format",
                  "link",
                  "newIds"))
          .toList();

  private MappingJson() {}

  static Mapping read(JsonNode json) {
    Fields fields = Fields.of(json, "mapping").only(KEYS);
    boolean entersAtZero = json.path("entry").isNumber() && json.path("entry").asDouble() == 0;
    List<String> ends = columns(fields, "end");
    Mapping.Dating dating = dating(fields);
    Map<Role, String> columns = new EnumMap<>(Role.class);
    for (Role role : Role.values()) {
      Optional<String> column =
          switch (role) {
            case END -> ends.stream().findFirst();
            case AT -> dating.at().stream().findFirst();
            case ENTRY -> entersAtZero ? Optional.empty() : fields.optional("entry", fields::text);
            default -> fields.optional(Words.of(role), fields::text);
          };
      column.ifPresent(name -> columns.put(role, name));
    }
    Map<String, Source> covariates = sources(fields, Map.of());
    Fields only = fields.object("only");
    Map<String, List<String>> kept = new LinkedHashMap<>();
    only.names().forEach(column -> kept.put(column, only.codes(column)));
    return new Mapping(
        fields.choice("layout", Mapping.Layout.class),
        columns,
        dating,
        ends,
        fields.has("duration") ? duration(fields.object("duration")) : null,
        entersAtZero,
        fields.has("status") ? status(fields.object("status")) : null,
        texts(fields.object("outcomeDates")),
        fields.objects("switchDates").stream().map(MappingJson::switchDate).toList(),
        covariates,
        texts(fields.object("identifiers")),
        fields.objects("repeats").stream().map(visit -> repeat(visit, covariates)).toList(),
        kept,
        ReadOptions.read(fields.object("format")),
        fields.optional("link", fields::flag).orElse(null),
        fields.optional("newIds", fields::flag).orElse(false),
        (ObjectNode) json);
  }

  /** Reads a key that names one column, or lists several. */
  private static List<String> columns(Fields fields, String key) {
    return fields.has(key) && fields.node(key).isArray()
        ? fields.texts(key)
        : fields.optional(key, fields::text).stream().toList();
  }

  private static Mapping.Dating dating(Fields fields) {
    Fields dates = fields.object("datedBy");
    Map<String, List<String>> datedBy = new LinkedHashMap<>();
    dates.names().forEach(column -> datedBy.put(column, dates.texts(column)));
    return new Mapping.Dating(
        columns(fields, "at"),
        datedBy,
        fields.texts("atEntry"),
        fields.has("undated")
            && fields.oneOf("undated", List.of("problem", "skip")).equals("skip"));
  }

  private static Mapping.Repeat repeat(Fields fields, Map<String, Source> atEntry) {
    fields.only("at", "covariates");
    return new Mapping.Repeat(fields.text("at"), sources(fields, atEntry));
  }

  /**
   * Reads covariates' columns. One given by name alone inherits the settings of that covariate's
   * column at entry.
   */
  private static Map<String, Source> sources(Fields owner, Map<String, Source> atEntry) {
    Fields covariates = owner.object("covariates");
    Map<String, Source> sources = new LinkedHashMap<>();
    for (String name : covariates.names()) {
      Source model = atEntry.getOrDefault(name, Source.of(""));
      sources.put(
          name,
          covariates.node(name).isTextual()
              ? new Source(
                  covariates.text(name), Map.of(), model.values(), model.missing(), model.numbers())
              : source(covariates.object(name)));
    }
    return sources;
  }

  private static Source source(Fields fields) {
    fields.only("column", "columns", "values", "missing", "limits", "unit");
    Map<String, String> ticks = texts(fields.object("columns"));
    if (!ticks.isEmpty() && fields.has("column")) {
      throw Refusal.invalid("columns takes the place of column. Keep one.");
    }
    Fields values = fields.object("values");
    Map<String, String> meanings = new LinkedHashMap<>();
    for (String code : values.names()) {
      meanings.put(code, values.has(code) ? Fields.code(values.node(code), values.path(code)) : "");
    }
    return new Source(
        ticks.isEmpty() ? fields.text("column") : ticks.values().iterator().next(),
        ticks,
        meanings,
        MissingValues.read(fields),
        new NumberReader.Options(
            fields
                .optional("limits", key -> fields.choice(key, NumberReader.Limits.class))
                .orElse(null),
            fields.textOrNull("unit")));
  }

  private static Mapping.Duration duration(Fields fields) {
    fields.only("column", "unit");
    return new Mapping.Duration(fields.text("column"), fields.choice("unit", Unit.class));
  }

  private static Mapping.Status status(Fields fields) {
    fields.only("column", "outcomes", "censored", "lost", "lastRow");
    return new Mapping.Status(
        fields.text("column"),
        texts(fields.object("outcomes")),
        fields.list("censored", Fields::code),
        fields.list("lost", Fields::code),
        fields.optional("lastRow", fields::flag).orElse(false));
  }

  private static Mapping.Switch switchDate(Fields fields) {
    fields.only("column", "covariate", "from", "to");
    return new Mapping.Switch(
        fields.text("column"),
        fields.text("covariate"),
        Fields.code(fields.node("from"), fields.path("from")),
        Fields.code(fields.node("to"), fields.path("to")));
  }

  private static Map<String, String> texts(Fields fields) {
    Map<String, String> texts = new LinkedHashMap<>();
    fields.names().forEach(name -> texts.put(name, fields.text(name)));
    return texts;
  }
}

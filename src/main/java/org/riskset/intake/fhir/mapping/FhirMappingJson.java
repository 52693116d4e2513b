package org.riskset.intake.fhir.mapping;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.riskset.base.Refusal;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.NumberReader;
import org.riskset.intake.fhir.mapping.Use.Kind;
import org.riskset.intake.fhir.mapping.Use.Values;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.json.Fields;

/** Reads the keys of a FHIR mapping. */
final class FhirMappingJson {
  private static final List<String> FIELD_KEYS = List.of("resource", "field", "system", "url");

  private FhirMappingJson() {}

  static FhirMapping read(JsonNode json) {
    Fields fields =
        Fields.of(json, "mapping")
            .only(
                "layout",
                "patient",
                "entry",
                "contacts",
                "outcomes",
                "covariates",
                "site",
                "identifiers",
                "format",
                "link",
                "newIds");
    List<Selector> entry = selectors(fields, "entry");
    boolean link = fields.optional("link", fields::flag).orElse(false);
    if (entry.isEmpty() && !link) {
      throw Refusal.invalid(
          "This mapping needs entry, to select the resource that enrols a patient. To add only to known patients, set link to true.");
    }
    List<Use> uses = new ArrayList<>();
    uses.add(selecting(Kind.PATIENT, "", List.of()));
    uses.add(selecting(Kind.ENTRY, "", link ? List.of() : entry));
    uses.add(selecting(Kind.CONTACT, "", selectors(fields, "contacts")));
    Fields outcomes = fields.object("outcomes");
    outcomes
        .names()
        .forEach(name -> uses.add(selecting(Kind.OUTCOME, name, selectors(outcomes, name))));
    Fields covariates = fields.object("covariates");
    covariates.names().forEach(name -> uses.add(covariate(name, covariates.object(name))));
    if (fields.has("site")) {
      uses.add(ofPatient(Kind.SITE, "", fields.object("site"), "values"));
    }
    Fields identifiers = fields.object("identifiers");
    identifiers
        .names()
        .forEach(name -> uses.add(ofPatient(Kind.IDENTIFIER, name, identifiers.object(name))));
    return new FhirMapping(
        fields.has("patient") ? PatientField.read(fields.object("patient").only("system")) : null,
        List.copyOf(uses),
        ReadOptions.read(fields.object("format").only("partialDates")).dates().partial(),
        link,
        fields.optional("newIds", fields::flag).orElse(false),
        (ObjectNode) json);
  }

  /** Reads one selector, or a list of them. */
  private static List<Selector> selectors(Fields owner, String key) {
    List<Fields> all =
        owner.has(key) && !owner.node(key).isArray()
            ? List.of(owner.object(key))
            : owner.objects(key);
    return all.stream().map(one -> Selector.read(one.only("resource", "codes"))).toList();
  }

  private static Use selecting(Kind kind, String name, List<Selector> selectors) {
    Use use = new Use(kind, name, selectors, null, Values.NONE);
    if (kind != Kind.OUTCOME && use.selects(ResourceType.PATIENT)) {
      throw Refusal.invalid(
          "%s cannot select Patient, whose only time is that of death. Select another resource, such as Encounter.",
          use.key());
    }
    return use;
  }

  private static Use covariate(String name, Fields fields) {
    Selector selector = Selector.read(fields);
    if (selector.type() == ResourceType.PATIENT) {
      return ofPatient(Kind.TRAIT, name, fields, "values");
    }
    if (fields.has("from") || fields.has("to")) {
      fields.only("resource", "codes", "from", "to");
      Values values = new Values(Map.of(), null, null, code(fields, "from"), code(fields, "to"));
      return new Use(Kind.SWITCH, name, List.of(selector), null, values);
    }
    if (selector.type() != ResourceType.OBSERVATION || selector.codes().isEmpty()) {
      throw Refusal.invalid(
          "The covariate %s needs from and to, unless it selects an Observation by its codes.",
          name);
    }
    fields.only("resource", "codes", "values", "unit", "limits");
    return new Use(Kind.MEASURE, name, List.of(selector), null, values(fields));
  }

  private static Use ofPatient(Kind kind, String name, Fields fields, String... otherKeys) {
    fields.only(Stream.concat(FIELD_KEYS.stream(), Stream.of(otherKeys)).toList());
    return new Use(kind, name, List.of(), PatientField.read(fields), values(fields));
  }

  private static Values values(Fields fields) {
    Fields values = fields.object("values");
    Map<String, String> meanings = new LinkedHashMap<>();
    values.names().forEach(key -> meanings.put(key, values.has(key) ? code(values, key) : ""));
    return new Values(
        meanings,
        fields.textOrNull("unit"),
        fields
            .optional("limits", key -> fields.choice(key, NumberReader.Limits.class))
            .orElse(null),
        "",
        "");
  }

  private static String code(Fields fields, String key) {
    return Fields.code(fields.node(key), fields.path(key));
  }
}

package org.riskset.json;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Covariates;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Unit;

/** A definition as JSON, the same in the API and in the log. */
public final class DefinitionJson {
  private static final int DEFAULT_MINIMUM_CELL = 5;

  /** The last three are accepted and ignored, so that a client can send back what it read. */
  private static final List<String> FIELDS =
      List.of(
          "id",
          "name",
          "description",
          "clock",
          "unit",
          "followUp",
          "timeZone",
          "covariates",
          "outcomes",
          "population",
          "minimumCell",
          "contactDays",
          "identifiers",
          "forms",
          "visits",
          "originLabel",
          "position",
          "patients",
          "feedWarnings");

  private DefinitionJson() {}

  public static Definition read(JsonNode json) {
    Fields fields = Fields.of(json, "A definition").only(FIELDS);
    long minimumCell =
        fields.has("minimumCell") ? fields.whole("minimumCell") : DEFAULT_MINIMUM_CELL;
    return new Definition(
        fields.text("id"),
        requireNonNullElse(fields.textOrNull("name"), fields.text("id")),
        fields.textOrNull("description"),
        fields.choice("clock", Clock.DATE),
        fields.choice("unit", Unit.DAYS),
        fields.choice("followUp", Definition.FollowUp.ACTIVE),
        zone(requireNonNullElse(fields.textOrNull("timeZone"), "UTC")),
        new Covariates(fields.objects("covariates").stream().map(CovariateJson::read).toList()),
        fields.objects("outcomes").stream().map(DefinitionJson::outcome).toList(),
        fields.objects("population").stream().map(DefinitionJson::population).toList(),
        (int) Math.max(0, Math.min(minimumCell, Integer.MAX_VALUE)),
        fields
            .optional(
                "contactDays",
                name -> (int) Math.max(0, Math.min(fields.whole(name), Integer.MAX_VALUE)))
            .orElse(null),
        ProtocolJson.read(fields));
  }

  private static ZoneId zone(String name) {
    try {
      return ZoneId.of(name);
    } catch (DateTimeException unknown) {
      throw Refusal.invalid(
          "timeZone cannot be %s. Give one such as Europe/Lisbon or America/Sao_Paulo.",
          quote(name));
    }
  }

  private static Definition.Outcome outcome(Fields fields) {
    fields.only("name", "label", "terminal");
    return new Definition.Outcome(
        fields.text("name"), fields.textOrNull("label"), fields.flag("terminal"));
  }

  private static Definition.Population population(Fields fields) {
    Map<String, String> levels = new LinkedHashMap<>();
    fields.names().stream()
        .filter(name -> !name.equals("size"))
        .forEach(name -> levels.put(name, fields.text(name)));
    return new Definition.Population(Collections.unmodifiableMap(levels), fields.number("size"));
  }

  public static ObjectNode write(Definition definition) {
    ObjectNode json =
        Json.object()
            .put("id", definition.id())
            .put("name", definition.name())
            .put("description", definition.description())
            .put("clock", Words.of(definition.clock()))
            .put("unit", Words.of(definition.unit()))
            .put("followUp", Words.of(definition.followUp()))
            .put("timeZone", definition.timeZone().getId());
    ArrayNode covariates = json.putArray("covariates");
    for (Covariate covariate : definition.covariates().all()) {
      ObjectNode declared = CovariateJson.write(covariate);
      ProtocolJson.write(definition.protocol().guidanceOf(covariate.name()), declared);
      covariates.add(declared);
    }
    ArrayNode outcomes = json.putArray("outcomes");
    for (Definition.Outcome outcome : definition.outcomes()) {
      outcomes
          .addObject()
          .put("name", outcome.name())
          .put("label", outcome.label())
          .put("terminal", outcome.terminal());
    }
    ArrayNode population = json.putArray("population");
    for (Definition.Population part : definition.population()) {
      ObjectNode item = population.addObject();
      part.levels().forEach(item::put);
      item.set("size", Json.number(part.size()));
    }
    json.put("minimumCell", definition.minimumCell()).put("contactDays", definition.contactDays());
    ProtocolJson.write(definition.protocol(), json);
    return json;
  }
}

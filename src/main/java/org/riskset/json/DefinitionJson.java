package org.riskset.json;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.DateTimeException;
import java.time.LocalDate;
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
import org.riskset.cohort.field.Levels;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.cohort.time.Unit;

/** A definition as JSON, the same in the API and in the log. */
public final class DefinitionJson {
  private static final int DEFAULT_MINIMUM_CELL = 5;

  /** A client may send back what it read, so the last two are allowed and not stored. */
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
          "position",
          "patients");

  private enum Kind {
    NUMBER,
    CATEGORY,
    BAND,
    BASELINE
  }

  private enum Side {
    RIGHT,
    LEFT
  }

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
        new Covariates(
            fields.objects("covariates").stream().map(DefinitionJson::covariate).toList()),
        fields.objects("outcomes").stream().map(DefinitionJson::outcome).toList(),
        fields.objects("population").stream().map(DefinitionJson::population).toList(),
        (int) Math.max(0, Math.min(minimumCell, Integer.MAX_VALUE)),
        fields
            .optional(
                "contactDays",
                name -> (int) Math.max(0, Math.min(fields.whole(name), Integer.MAX_VALUE)))
            .orElse(null));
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

  private static Covariate covariate(Fields fields) {
    String name = fields.text("name");
    String label = fields.textOrNull("label");
    return switch (fields.choice("type", Kind.class)) {
      case NUMBER -> {
        fields.only("name", "type", "label", "min", "max");
        yield new Covariate.Quantity(
            name,
            label,
            fields.optional("min", fields::number).orElse(null),
            fields.optional("max", fields::number).orElse(null));
      }
      case CATEGORY -> {
        fields.only("name", "type", "label", "levels");
        yield new Covariate.Category(name, label, new Levels(fields.texts("levels")));
      }
      case BAND -> {
        fields.only("name", "type", "label", "of", "cuts", "levels", "closed");
        yield new Covariate.Band(
            name,
            label,
            fields.text("of"),
            fields.text("of").equals(Covariate.Band.ORIGIN)
                ? fields.texts("cuts").stream()
                    .map(t -> Ticks.toUnits(Clock.DATE.parse(t)))
                    .toList()
                : fields.list("cuts", Fields::number),
            new Levels(fields.texts("levels")),
            fields.choice("closed", Side.RIGHT) == Side.LEFT);
      }
      case BASELINE -> {
        fields.only("name", "type", "label", "of");
        yield new Covariate.Baseline(name, label, fields.text("of"));
      }
    };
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
    definition.covariates().all().forEach(covariate -> write(covariate, covariates.addObject()));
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
    return json.put("minimumCell", definition.minimumCell())
        .put("contactDays", definition.contactDays());
  }

  private static void write(Covariate covariate, ObjectNode json) {
    json.put("name", covariate.name()).put("label", covariate.label());
    if (covariate instanceof Covariate.Quantity quantity) {
      json.put("type", Words.of(Kind.NUMBER));
      json.set("min", Json.number(requireNonNullElse(quantity.min(), Double.NaN)));
      json.set("max", Json.number(requireNonNullElse(quantity.max(), Double.NaN)));
    } else if (covariate instanceof Covariate.Category category) {
      json.put("type", Words.of(Kind.CATEGORY));
      category.levels().names().forEach(json.putArray("levels")::add);
    } else if (covariate instanceof Covariate.Band band) {
      json.put("type", Words.of(Kind.BAND)).put("of", band.of());
      ArrayNode cuts = json.putArray("cuts");
      for (double cut : band.cuts()) {
        boolean date = band.of().equals(Covariate.Band.ORIGIN);
        cuts.add(
            date
                ? EventJson.time(Clock.DATE, Ticks.of(LocalDate.ofEpochDay((long) cut)))
                : Json.number(cut));
      }
      band.levels().names().forEach(json.putArray("levels")::add);
      json.put("closed", Words.of(band.closedLeft() ? Side.LEFT : Side.RIGHT));
    } else if (covariate instanceof Covariate.Baseline baseline) {
      json.put("type", Words.of(Kind.BASELINE)).put("of", baseline.of());
    }
  }
}

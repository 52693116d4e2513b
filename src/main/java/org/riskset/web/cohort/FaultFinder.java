package org.riskset.web.cohort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.FieldTypes;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

/**
 * Finds the controls that caused a definition to be refused. The rules judge a whole definition and
 * stop at its first fault. So this starts from a valid one and adds the draft's values one at a
 * time: a value that makes it invalid is at fault. No rule has to be repeated here.
 */
final class FaultFinder {
  /** A change to the valid definition, and the control to blame if it is refused. */
  private record Step(Function<Refusal, String> control, Consumer<ObjectNode> change) {}

  private static final String SMALLEST =
      "{\"id\": \"a\", \"outcomes\": [{\"name\": \"_\", \"terminal\": true}]}";
  private static final List<String> GUIDANCE = List.of("unit", "help", "usual", "labels", "showIf");

  private final Draft draft;
  private final ObjectNode refused;
  private final Map<String, Refusal> faults = new LinkedHashMap<>();
  private ObjectNode valid = (ObjectNode) Json.parse(SMALLEST);

  FaultFinder(Draft draft, ObjectNode refused) {
    this.draft = draft;
    this.refused = refused;
  }

  /**
   * Returns the faults by control. Each stage needs those before it, so the search ends with the
   * first stage that finds any.
   */
  Map<String, Refusal> inDefinition() {
    List<Step> names = new ArrayList<>();
    List<Step> types = new ArrayList<>();
    List<Step> details = new ArrayList<>();
    int recordedTypes = 0;
    for (Slot slot : Part.COHORT) {
      (slot.kind() == Slot.Kind.POPULATION ? details : names).add(cohortStep(slot.key()));
    }
    for (Part part : Part.values()) {
      List<String> rows = draft.filledRows(part);
      for (int index = 0; index < rows.size(); index++) {
        String row = rows.get(index);
        JsonNode item = refused.path(part.key()).path(index);
        names.add(new Step(refusal -> row + "name", json -> declare(json, part, item)));
        if (part == Part.COVARIATES) {
          // Recorded fields go first, so that a formula is blamed for misusing one.
          boolean recorded = Part.isRecorded(item.path("type").asText());
          types.add(recorded ? recordedTypes++ : types.size(), typeStep(row, index, item));
        }
        details.addAll(detailSteps(part, row, index, item));
      }
    }
    if (refused.path(Part.OUTCOMES.key()).isEmpty()) {
      names.add(cohortStep(Part.OUTCOMES.key()));
    }
    takeInStages(names, types, details);
    return faults;
  }

  private void takeInStages(List<Step> names, List<Step> types, List<Step> details) {
    take(names);
    if (faults.isEmpty()) {
      // A derived field may need the type of one that comes after it.
      List<Step> failed = take(types);
      for (int before = types.size(); failed.size() < before; ) {
        before = failed.size();
        faults.clear();
        failed = take(failed);
      }
    }
    if (faults.isEmpty()) {
      take(details);
    }
  }

  private Step cohortStep(String key) {
    return new Step(refusal -> key, json -> json.set(key, refused.get(key)));
  }

  /** Adds the simplest valid item that has this one's name. */
  private static void declare(ObjectNode json, Part part, JsonNode item) {
    ArrayNode items = json.withArrayProperty(part.key());
    if (part == Part.OUTCOMES && items.path(0).path("name").asText().equals("_")) {
      items.remove(0);
    }
    ObjectNode simplest = items.addObject().put("name", item.path("name").asText());
    switch (part) {
      case IDENTIFIERS -> simplest.put("kind", "text");
      case COVARIATES -> simplest.put("type", "number");
      case OUTCOMES -> simplest.put("terminal", true);
      case VISITS -> simplest.put("day", 0);
      case FORMS -> {}
    }
  }

  private static Step typeStep(String row, int index, JsonNode item) {
    ObjectNode declaration = item.deepCopy();
    declaration.remove(GUIDANCE).remove("label");
    return new Step(
        refusal -> row + setting(item, refusal),
        json -> json.withArrayProperty(Part.COVARIATES.key()).set(index, declaration.deepCopy()));
  }

  /** A type's settings are judged together. This picks the one that the refusal mentions. */
  private static String setting(JsonNode covariate, Refusal refusal) {
    List<String> settings =
        FieldTypes.named(covariate.path("type").asText())
            .map(FieldType::settings)
            .orElse(List.of())
            .stream()
            .map(Setting::name)
            .toList();
    String text = refusal.detail().toString();
    return settings.stream()
        .skip(1)
        .filter(name -> text.contains(name.replaceFirst("s$", "")))
        .findFirst()
        .orElse(settings.isEmpty() ? Part.TYPE.key() : settings.get(0));
  }

  private static List<Step> detailSteps(Part part, String row, int index, JsonNode item) {
    return item.propertyStream()
        .filter(value -> !value.getKey().equals(Draft.REQUIRED))
        .filter(
            value ->
                part != Part.COVARIATES
                    || value.getKey().equals("label")
                    || GUIDANCE.contains(value.getKey()))
        .map(
            value ->
                new Step(
                    refusal ->
                        row
                            + switch (value.getKey()) {
                              case "usual" -> Part.USUAL_LOW.key();
                              case Draft.FIELDS -> Draft.MORE;
                              default -> value.getKey();
                            },
                    json ->
                        ((ObjectNode) json.path(part.key()).path(index))
                            .set(value.getKey(), value.getValue())))
        .toList();
  }

  /** Takes each step that leaves the definition valid, and returns the others. */
  @CanIgnoreReturnValue
  private List<Step> take(List<Step> steps) {
    List<Step> failed = new ArrayList<>();
    for (Step step : steps) {
      ObjectNode changed = valid.deepCopy();
      step.change().accept(changed);
      try {
        DefinitionRules.check(DefinitionJson.read(changed));
        valid = changed;
      } catch (Refusal refusal) {
        faults.putIfAbsent(step.control().apply(refusal), refusal);
        failed.add(step);
      }
    }
    return failed;
  }

  /** Returns the control whose change, made alone, meets the same refusal as the amendment did. */
  Optional<String> inAmendment(Definition before, DraftJson controls, Refusal refusal) {
    List<Step> steps = new ArrayList<>();
    List.of("clock", "unit", "followUp").forEach(key -> steps.add(cohortStep(key)));
    ObjectNode saved = DefinitionJson.write(before);
    for (Part part : Part.values()) {
      List<String> rows = draft.filledRows(part);
      for (int index = 0; index < rows.size(); index++) {
        String row = rows.get(index);
        JsonNode item = refused.path(part.key()).path(index);
        int place = controls.savedIndex(part, row);
        if (place >= 0) {
          JsonNode was = saved.path(part.key()).path(place);
          steps.add(
              new Step(
                  same -> row + firstChange(part, was, item),
                  json -> json.withArrayProperty(part.key()).set(place, item)));
        }
      }
    }
    for (Step step : steps) {
      ObjectNode changed = saved.deepCopy();
      step.change().accept(changed);
      try {
        DefinitionRules.checkAmendment(before, DefinitionJson.read(changed));
      } catch (Refusal alone) {
        if (alone.detail().equals(refusal.detail())) {
          return Optional.of(step.control().apply(alone));
        }
      }
    }
    return Optional.empty();
  }

  private static String firstChange(Part part, JsonNode was, JsonNode now) {
    return part.slots().stream()
        .filter(slot -> !slot.equals(Part.LABEL))
        .filter(slot -> !slot.show(was.path(slot.key())).equals(slot.show(now.path(slot.key()))))
        .findFirst()
        .orElse(Part.NAME)
        .key();
  }
}

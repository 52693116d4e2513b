package org.riskset.intake.question;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Spelling;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;

/** The definition that a file is imported into: an existing cohort's, or a proposed one. */
public final class CohortPlan {
  public static final String DEATH = "death";
  private static final int LONGEST_STEM = 55;

  /**
   * A cohort that a file is to go into.
   *
   * @param amendable whether the caller may add levels to it
   */
  public record Existing(Definition definition, boolean hasPatients, boolean amendable) {}

  private final @Nullable Existing existing;
  private final ObjectNode json;
  private @Nullable String deathLabel;

  public CohortPlan(Existing existing) {
    this.existing = existing;
    json = DefinitionJson.write(existing.definition());
  }

  /** A new cohort, named after its file. */
  public CohortPlan(String fileName) {
    existing = null;
    String title = fileName.replaceFirst("(?i)\\.\\w+(\\.gz)?$", "").strip();
    String id = Spelling.fold(title).replaceAll("[^a-z0-9]+", "-").replaceAll("^-|-$", "");
    json =
        Json.object()
            .put("id", DefinitionRules.isId(id) ? id : "cohort")
            .put("name", title.isBlank() ? "Cohort" : title);
    json.putArray("outcomes");
    json.putArray("covariates");
  }

  public boolean isNew() {
    return existing == null;
  }

  public @Nullable Definition existing() {
    return existing == null ? null : existing.definition();
  }

  public boolean hasPatients() {
    return existing != null && existing.hasPatients();
  }

  public boolean mayAddLevels() {
    return existing == null || existing.amendable();
  }

  /** Whether the cohort's times may be of this clock. */
  public boolean allows(Clock clock) {
    return existing == null || existing.definition().clock() == clock;
  }

  /** Sets a field of a new cohort. An existing one keeps its own. */
  public void propose(String field, String value) {
    if (isNew()) {
      json.put(field, value);
    }
  }

  public void propose(String field, Enum<?> value) {
    propose(field, Words.of(value));
  }

  /** Labels a new cohort's outcome death, whose name is English whatever the file says. */
  public void labelDeath(String label) {
    deathLabel = label.equalsIgnoreCase(DEATH) ? null : label;
  }

  private Optional<ObjectNode> find(String list, String name) {
    return json.path(list)
        .valueStream()
        .filter(item -> item.path("name").asText().equals(name))
        .map(ObjectNode.class::cast)
        .findFirst();
  }

  public List<String> outcomes() {
    return json.path("outcomes").findValuesAsText("name");
  }

  /** Counts the covariates as their limit does, with one for each level of a list of choices. */
  public int covariateCount() {
    return json.path("covariates")
        .valueStream()
        .mapToInt(
            field ->
                field.path("type").asText().equals("choices") ? field.path("levels").size() : 1)
        .sum();
  }

  /** Converts text to the closest name that the definition's rules accept. */
  public static String nameFor(String text) {
    String plain =
        text.matches("\\w+")
            ? text
            : Spelling.fold(text).replaceAll("[^\\p{L}0-9]+", "_").replaceAll("^_|_$", "");
    String stem =
        plain.isEmpty() ? "x" : plain.substring(0, Math.min(plain.length(), LONGEST_STEM));
    return DefinitionRules.isReserved(stem) ? stem + "_2" : stem;
  }

  private String unusedName(String text) {
    String stem = nameFor(text);
    String name = stem;
    for (int copy = 2;
        name.equals(DEATH) || find("covariates", name).or(taken(name)).isPresent();
        copy++) {
      name = stem + "_" + copy;
    }
    return name;
  }

  private Supplier<Optional<ObjectNode>> taken(String name) {
    return () -> find("outcomes", name).or(() -> find("identifiers", name));
  }

  /**
   * Returns the outcome's name in the cohort, and adds it to a new cohort. It is terminal only if
   * every use of it is.
   */
  public String addOutcome(String wanted, boolean terminal) {
    if (!isNew()) {
      return wanted;
    }
    String name =
        find("covariates", nameFor(wanted)).isPresent()
            ? nameFor(wanted) + "_outcome"
            : nameFor(wanted);
    ObjectNode outcome =
        find("outcomes", name)
            .orElseGet(() -> json.withArrayProperty("outcomes").addObject().put("name", name));
    outcome.put("terminal", terminal && outcome.path("terminal").asBoolean(true));
    return name;
  }

  /** Makes an outcome the one that analyses take by default. */
  public void putFirst(String outcome) {
    ArrayNode outcomes = json.withArrayProperty("outcomes");
    outcomes.insert(0, outcomes.remove(outcomes().indexOf(outcome)));
  }

  /** Adds a number to a new cohort, or with levels a category, and gives its name. */
  public String addCovariate(String label, Collection<String> levels) {
    return addCovariate(label, levels.isEmpty() ? "number" : "category", levels);
  }

  /** Adds a covariate of any recorded type to a new cohort, and gives its name. */
  public String addCovariate(String label, String type, Collection<String> levels) {
    String name = unusedName(label);
    ObjectNode covariate =
        json.withArrayProperty("covariates").addObject().put("name", name).put("type", type);
    if (!name.equals(label) && isLine(label)) {
      covariate.put("label", label);
    }
    levels.forEach(level -> covariate.withArrayProperty("levels").add(level));
    return name;
  }

  /** Gives a new cohort's covariate or identifier a label, unless it is blank or adds nothing. */
  public void label(String name, String label) {
    if (!label.equals(name)) {
      annotate(name, "label", label);
    }
  }

  /** Returns a new cohort's covariate, for its settings to be added. */
  public ObjectNode covariate(String name) {
    return find("covariates", name).orElseThrow();
  }

  /** Adds a form to a new cohort. */
  public void addForm(String name, String label, List<String> fields, List<String> required) {
    ObjectNode form =
        json.withArrayProperty("forms").addObject().put("name", name).put("label", label);
    fields.forEach(form.putArray("fields")::add);
    required.forEach(field -> form.withArrayProperty("required").add(field));
  }

  /**
   * Adds an identifier to a new cohort, and gives its name.
   *
   * @param own whether it is the patient's own, in which case a number with check digits is unique
   */
  public String addIdentifier(String label, Identifier.Kind kind, boolean own) {
    String name = unusedName(label);
    ObjectNode identifier =
        json.withArrayProperty("identifiers")
            .addObject()
            .put("name", name)
            .put("kind", Words.of(kind));
    if (!name.equals(label) && isLine(label)) {
      identifier.put("label", label);
    }
    if (own
        && Set.of(Identifier.Kind.CPF, Identifier.Kind.CNS, Identifier.Kind.NHS).contains(kind)) {
      identifier.put("unique", true);
    }
    return name;
  }

  /** Gives a new cohort's outcome or covariate a label or a unit, if the text can be one. */
  public void annotate(String name, String field, String text) {
    if (isNew() && isLine(text)) {
      find("covariates", name).or(taken(name)).orElseThrow().put(field, text);
    }
  }

  /** Whether some text can be a level or a label. */
  public static boolean isLine(String text) {
    return !text.isBlank() && text.length() <= Text.LONGEST_LINE && Text.isPrintable(text, false);
  }

  /** Returns the covariate's levels, or none if it is a number. */
  public List<String> levels(String covariate) {
    return find("covariates", covariate).stream()
        .flatMap(found -> found.path("levels").valueStream())
        .map(JsonNode::asText)
        .toList();
  }

  public void addLevel(String covariate, String level) {
    if (!levels(covariate).contains(level)) {
      find("covariates", covariate).orElseThrow().withArrayProperty("levels").add(level);
    }
  }

  /** Removes a level, but only from a new cohort and never the last one. */
  void removeLevel(String covariate, String level) {
    if (isNew() && levels(covariate).size() > 1) {
      find("covariates", covariate)
          .orElseThrow()
          .withArrayProperty("levels")
          .removeIf(known -> known.asText().equals(level));
    }
  }

  /** Returns the definition. A cohort needs an outcome, so one with none gets death. */
  public ObjectNode json() {
    ObjectNode whole = json.deepCopy();
    if (outcomes().isEmpty()) {
      whole.withArrayProperty("outcomes").addObject().put("name", DEATH).put("terminal", true);
    }
    if (isNew() && deathLabel != null) {
      whole
          .path("outcomes")
          .valueStream()
          .filter(outcome -> outcome.path("name").asText().equals(DEATH))
          .forEach(outcome -> ((ObjectNode) outcome).put("label", deathLabel));
    }
    return whole;
  }
}

package org.riskset.web.cohort;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Numbers;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.FieldTypes;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Unit;
import org.riskset.json.DefinitionJson;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;

/** A cohort's definition as a form, with a set of fields for each covariate and each outcome. */
public final class DefinitionForm {
  private static final List<String> TEXTS =
      List.of("id", "name", "description", "clock", "unit", "followUp", "timeZone");
  private static final List<String> COUNTS = List.of("minimumCell", "contactDays");

  /** The settings of all field types, each once. */
  private static final List<Setting> SETTINGS =
      FieldTypes.ALL.stream()
          .flatMap(type -> type.settings().stream())
          .distinct()
          .sorted(Comparator.comparing(Setting::kind))
          .toList();

  /**
   * The control for one setting of a covariate.
   *
   * @param types the names of the field types that have the setting, separated by spaces
   */
  public record SettingField(Field field, String types) {}

  private final Form form;
  private final Language language;

  public DefinitionForm(Form form, Language language) {
    this.form = form;
    this.language = language;
  }

  void fill(JsonNode definition) {
    Stream.concat(TEXTS.stream(), COUNTS.stream())
        .filter(definition::hasNonNull)
        .forEach(name -> form.set(name, definition.get(name).asText()));
    for (String list : List.of("covariates", "outcomes")) {
      form.set(list, "" + definition.path(list).size());
      for (int row = 0; row < definition.path(list).size(); row++) {
        for (Map.Entry<String, JsonNode> field : definition.path(list).get(row).properties()) {
          JsonNode value = field.getValue();
          form.set(
              list + row + field.getKey(),
              value.isArray()
                  ? value.valueStream().map(JsonNode::asText).collect(Collectors.joining("\n"))
                  : value.asText(""));
        }
      }
    }
    form.set(
        "population",
        definition
            .path("population")
            .valueStream()
            .map(
                part ->
                    part.properties().stream()
                        .map(f -> f.getKey() + "=" + f.getValue().asText())
                        .collect(Collectors.joining("; ")))
            .collect(Collectors.joining("\n")));
  }

  /** The prefixes of the fields of each covariate, or of each outcome. */
  public List<String> rows(String list) {
    int count = form.text(list).matches("\\d{1,3}") ? Integer.parseInt(form.text(list)) : 1;
    return IntStream.range(0, count + (form.text("add").equals(list) ? 1 : 0))
        .mapToObj(row -> list + row)
        .toList();
  }

  public Field text(String row, String part) {
    return form.field(row + part, language.word("field " + part));
  }

  public Field choice(String row, String part) {
    List<String> words =
        switch (part) {
          case "clock" -> Words.all(Clock.class);
          case "unit" -> Words.all(Unit.class);
          case "followUp" -> Words.all(Definition.FollowUp.class);
          case "terminal" -> List.of("true", "false");
          default -> FieldTypes.names();
        };
    return select(row, part, words);
  }

  private Field select(String row, String part, List<String> words) {
    return text(row, part)
        .as(
            "select",
            words.stream()
                .map(word -> new Choice(word, language.word(part + " " + word)))
                .toList());
  }

  /** The controls for every type's settings. The page shows those of the chosen type. */
  public List<SettingField> settings(String row) {
    return SETTINGS.stream()
        .map(setting -> new SettingField(control(row, setting), typesWith(setting)))
        .toList();
  }

  private Field control(String row, Setting setting) {
    return switch (setting.kind()) {
      case NUMBER -> text(row, setting.name()).as("decimal");
      case TEXT -> text(row, setting.name());
      case CUTS, TEXTS -> text(row, setting.name()).as("textarea");
      case CHOICE -> select(row, setting.name(), setting.choices());
    };
  }

  private static String typesWith(Setting setting) {
    return FieldTypes.ALL.stream()
        .filter(type -> type.settings().contains(setting))
        .map(FieldType::name)
        .collect(Collectors.joining(" "));
  }

  public Field zone(String prefix) {
    form.suggest(prefix + "timeZone", "UTC");
    Stream<String> places =
        ZoneId.getAvailableZoneIds().stream()
            .filter(
                id ->
                    id.matches("(Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific)/.*"))
            .sorted();
    return text(prefix, "timeZone")
        .as(
            "select",
            Stream.concat(Stream.of(form.text(prefix + "timeZone"), "UTC"), places)
                .distinct()
                .map(Choice::of)
                .toList());
  }

  /** A row without a name is left out. */
  Definition read() {
    ObjectNode json = Json.object();
    TEXTS.stream().filter(form::has).forEach(name -> json.put(name, form.text(name)));
    COUNTS.stream().filter(form::has).forEach(name -> json.set(name, number(form.text(name))));
    ArrayNode outcomes = json.putArray("outcomes");
    named("outcomes")
        .forEach(
            row ->
                begin(outcomes, row).put("terminal", form.text(row + "terminal").equals("true")));
    ArrayNode covariates = json.putArray("covariates");
    named("covariates").forEach(row -> covariate(begin(covariates, row), row));
    ArrayNode population = json.putArray("population");
    for (String line : lines("population")) {
      ObjectNode part = population.addObject();
      Arrays.stream(line.split(";", -1))
          .map(item -> (item + (item.contains("=") ? "" : "=")).split("=", 2))
          .forEach(
              item ->
                  part.set(
                      item[0].strip(),
                      item[0].strip().equals("size")
                          ? number(item[1].strip())
                          : part.textNode(item[1].strip())));
    }
    return DefinitionJson.read(json);
  }

  private Stream<String> named(String list) {
    return rows(list).stream().filter(row -> form.has(row + "name"));
  }

  private ObjectNode begin(ArrayNode list, String row) {
    return list.addObject()
        .put("name", form.text(row + "name"))
        .put("label", form.has(row + "label") ? form.text(row + "label") : null);
  }

  private void covariate(ObjectNode json, String row) {
    String type = form.text(row + "type");
    json.put("type", type);
    for (Setting setting : FieldTypes.named(type).map(FieldType::settings).orElse(List.of())) {
      json.set(setting.name(), value(row, setting));
    }
  }

  private JsonNode value(String row, Setting setting) {
    JsonNodeFactory nodes = JsonNodeFactory.instance;
    String name = row + setting.name();
    return switch (setting.kind()) {
      case NUMBER -> form.has(name) ? number(form.text(name)) : nodes.nullNode();
      case TEXT, CHOICE -> nodes.textNode(form.text(name));
      case TEXTS -> array(name, nodes::textNode);
      case CUTS ->
          form.text(row + Setting.OF.name()).equals(Covariate.Band.ORIGIN)
              ? array(name, nodes::textNode)
              : array(name, DefinitionForm::number);
    };
  }

  private ArrayNode array(String name, Function<String, JsonNode> item) {
    return JsonNodeFactory.instance.arrayNode().addAll(lines(name).stream().map(item).toList());
  }

  private List<String> lines(String name) {
    return form.text(name).lines().map(String::strip).filter(line -> !line.isEmpty()).toList();
  }

  private static JsonNode number(String text) {
    return Json.number(
        Numbers.parse(text.matches("[1-9]\\d{0,2},\\d{3}") ? "" : text.replace(',', '.'))
            .orElseThrow(
                () ->
                    Refusal.invalid(
                        "%s is not a number. Write it without a thousands separator.",
                        quote(text))));
  }
}

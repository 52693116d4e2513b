package org.riskset.web;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.cohort.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.cohort.Covariate;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Message;
import org.riskset.cohort.Value;
import org.riskset.cohort.Words;
import org.riskset.intake.Mapping;
import org.riskset.intake.Mapping.Role;
import org.riskset.intake.sheet.Format;
import org.riskset.intake.sheet.Spelling;
import org.riskset.language.Language;
import org.riskset.log.Digest;
import org.riskset.log.Json;
import org.riskset.web.Field.Choice;

/**
 * A mapping as a form over a file's columns and codes. No status code is given a meaning unasked.
 */
public final class MappingForm {
  private static final String CENSORED = "-censored";
  private static final String LOST = "-lost";
  private static final String MISSING = "-missing";
  private static final List<String> FORMAT = List.of("sheet", "dates", "decimal", "encoding");

  private final Form form;
  private final Definition definition;
  private final JsonNode preview;
  private final Language language;
  private final List<Choice> columns;

  MappingForm(Form form, Definition definition, JsonNode preview, Language language) {
    this.form = form;
    this.definition = definition;
    this.preview = preview;
    this.language = language;
    columns =
        Choice.optional(
            "",
            preview
                .path("columns")
                .valueStream()
                .map(JsonNode::asText)
                .filter(name -> !name.isEmpty())
                .map(Choice::of)
                .toList());
  }

  static ObjectNode format(Form form) {
    ObjectNode format = Json.object();
    FORMAT.stream().filter(form::has).forEach(name -> format.put(name, form.text(name)));
    form.text("missing").lines().forEach(format.withArrayProperty("missing")::add);
    return format;
  }

  /** Whether the file has the columns that date an earlier mapping's rows. */
  boolean fits(JsonNode mapping) {
    return Words.all(Role.class).stream()
        .filter(mapping::has)
        .allMatch(role -> !column(mapping.get(role)).isEmpty());
  }

  private String column(JsonNode name) {
    return columns.stream()
        .map(Choice::value)
        .filter(own -> Spelling.foldName(own).equals(Spelling.foldName(name.asText())))
        .findFirst()
        .orElse("");
  }

  void fill(JsonNode mapping) {
    form.set("layout", mapping.path("layout").asText());
    Words.all(Role.class).forEach(role -> form.set(role, column(mapping.path(role))));
    FORMAT.forEach(name -> form.suggest(name, mapping.path("format").path(name).asText()));
    form.suggest(
        "missing",
        mapping
            .at("/format/missing")
            .valueStream()
            .map(JsonNode::asText)
            .collect(Collectors.joining("\n")));
    form.set("status", column(mapping.at("/status/column")));
    mapping
        .at("/status/outcomes")
        .properties()
        .forEach(code -> form.set(key("status", code.getKey()), code.getValue().asText()));
    mapping
        .at("/status/censored")
        .forEach(code -> form.set(key("status", code.asText()), CENSORED));
    mapping.at("/status/lost").forEach(code -> form.set(key("status", code.asText()), LOST));
    definition
        .outcomeNames()
        .forEach(name -> form.set("date-" + name, column(mapping.path("outcomeDates").path(name))));
    for (Covariate covariate : definition.covariates().recorded()) {
      JsonNode source = mapping.path("covariates").path(covariate.name());
      form.set(
          "from-" + covariate.name(), column(source.isObject() ? source.get("column") : source));
      source
          .path("values")
          .properties()
          .forEach(
              code ->
                  form.set(
                      key("from-" + covariate.name(), code.getKey()),
                      code.getValue().asText(MISSING)));
    }
    for (JsonNode step : mapping.path("switchDates")) {
      Stream.of("from", "to")
          .forEach(
              side ->
                  form.set(
                      "switch-" + side + "-" + step.path("covariate").asText(),
                      step.path(side).asText()));
      form.set("switch-" + step.path("covariate").asText(), column(step.get("column")));
    }
  }

  /**
   * The field of a code. It depends on the column too, so that a meaning does not carry over to
   * another.
   */
  private String key(String owner, String code) {
    return "code-"
        + Digest.of(owner, form.text(owner), Spelling.fold(code)).toString().substring(0, 16);
  }

  private List<String> codes(String owner) {
    JsonNode contents =
        preview
            .path("contents")
            .valueStream()
            .filter(c -> form.has(owner) && c.path("column").asText().equals(form.text(owner)))
            .findFirst()
            .orElse(Json.object());
    Stream<String> blank =
        Stream.of("").filter(none -> owner.equals("status") && contents.path("blank").asInt() > 0);
    return Stream.concat(contents.path("values").findValuesAsText("value").stream(), blank)
        .toList();
  }

  private Field pick(String name, String label) {
    return form.field(name, label).as("select", columns);
  }

  public List<Field> roles() {
    Field layout =
        form.field("layout", language.word("role layout"))
            .as(
                "select",
                Words.all(Mapping.Layout.class).stream()
                    .map(w -> new Choice(w, language.word("layout " + w)))
                    .toList());
    return Stream.of(
            Stream.of(layout),
            usedRoles().map(role -> pick(role, language.word("role " + role))),
            Stream.of(pick("status", language.word("role status"))),
            definition.outcomeNames().stream()
                .map(
                    name ->
                        pick("date-" + name, language.say(Message.of("When %s happened", name)))))
        .flatMap(fields -> fields)
        .toList();
  }

  private Stream<String> usedRoles() {
    String layout = form.text("layout");
    return Words.all(Role.class).stream()
        .filter(
            role ->
                role.equals("at")
                    ? layout.equals("visits")
                    : !role.equals("start") || layout.equals("intervals"));
  }

  public List<Field> statuses() {
    List<Choice> meanings =
        new ArrayList<>(definition.outcomeNames().stream().map(Choice::of).toList());
    meanings.addAll(
        List.of(
            new Choice(CENSORED, language.word("code censored")),
            new Choice(LOST, language.word("code lost"))));
    return codes("status").stream().map(code -> meaning("status", code, meanings)).toList();
  }

  private Field meaning(String owner, String code, List<Choice> meanings) {
    return form.field(
            key(owner, code),
            language.say(Message.of("%s in %s means", quote(code), form.text(owner))))
        .as("select", Choice.optional("", meanings));
  }

  public List<Field> covariates() {
    List<Field> fields = new ArrayList<>();
    for (Covariate covariate : definition.covariates().recorded()) {
      String name = covariate.name();
      fields.add(pick("from-" + name, requireNonNullElse(covariate.label(), name)));
      if (covariate instanceof Covariate.Category category) {
        List<Choice> levels = category.levels().names().stream().map(Choice::of).toList();
        List<Choice> meanings =
            Stream.concat(
                    levels.stream(), Stream.of(new Choice(MISSING, language.value(Value.UNKNOWN))))
                .toList();
        codes("from-" + name).stream()
            .filter(
                code ->
                    form.has(key("from-" + name, code))
                        || levels.stream()
                            .noneMatch(
                                level -> Spelling.fold(level.value()).equals(Spelling.fold(code))))
            .forEach(code -> fields.add(meaning("from-" + name, code, meanings)));
        if (!form.has("from-" + name)) {
          fields.add(pick("switch-" + name, language.say(Message.of("Or when %s switches", name))));
          form.suggest("switch-to-" + name, levels.get(levels.size() - 1).value());
          Stream.of("from", "to")
              .filter(side -> form.has("switch-" + name))
              .forEach(
                  side ->
                      fields.add(
                          form.field(
                                  "switch-" + side + "-" + name,
                                  name + ": " + language.word("switch " + side))
                              .as("select", levels)));
        }
      }
    }
    return fields;
  }

  public List<Field> formats() {
    BiFunction<String, List<String>, Field> choice =
        (name, words) ->
            form.field(name, language.word("format " + name))
                .as(
                    "select",
                    Choice.optional(language.word("detected"), Choice.words(language, words)));
    return List.of(
        choice.apply("sheet", preview.path("sheets").valueStream().map(JsonNode::asText).toList()),
        choice.apply("dates", Words.all(Format.DateOrder.class)),
        choice.apply("decimal", List.of(".", ",")),
        form.field("missing", language.word("format missing")).as("textarea"));
  }

  JsonNode read() {
    ObjectNode json = Json.object().put("layout", form.text("layout"));
    json.set("format", format(form));
    if (form.text("layout").equals("events")) {
      return json;
    }
    usedRoles().filter(form::has).forEach(role -> json.put(role, form.text(role)));
    if (form.has("status")) {
      ObjectNode status = json.putObject("status").put("column", form.text("status"));
      for (String code : codes("status")) {
        String meaning = form.text(key("status", code));
        if (meaning.startsWith("-")) {
          status.withArrayProperty(meaning.substring(1)).add(code);
        } else if (!meaning.isEmpty()) {
          status.withObjectProperty("outcomes").put(code, meaning);
        }
      }
    }
    definition.outcomeNames().stream()
        .filter(name -> form.has("date-" + name))
        .forEach(
            name -> json.withObjectProperty("outcomeDates").put(name, form.text("date-" + name)));
    definition.covariates().recorded().forEach(covariate -> readCovariate(json, covariate.name()));
    return json;
  }

  private void readCovariate(ObjectNode json, String name) {
    if (form.has("from-" + name)) {
      ObjectNode source =
          json.withObjectProperty("covariates")
              .putObject(name)
              .put("column", form.text("from-" + name));
      for (String code : codes("from-" + name)) {
        String meaning = form.raw(key("from-" + name, code));
        if (!meaning.isEmpty()) {
          source.withObjectProperty("values").put(code, meaning.equals(MISSING) ? null : meaning);
        }
      }
    } else if (form.has("switch-" + name)) {
      json.withArrayProperty("switchDates")
          .addObject()
          .put("column", form.text("switch-" + name))
          .put("covariate", name)
          .put("from", form.raw("switch-from-" + name))
          .put("to", form.raw("switch-to-" + name));
    }
  }
}

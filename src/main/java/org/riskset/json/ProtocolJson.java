package org.riskset.json;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.cohort.protocol.Guidance;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.cohort.protocol.Visit;
import org.riskset.cohort.protocol.VisitForm;

/**
 * Reads and writes the parts of a definition that guide the staff. What is not declared is not
 * written.
 */
final class ProtocolJson {
  /** The fields of a covariate's declaration that hold its guidance. */
  static final List<String> GUIDANCE = List.of("unit", "help", "usual", "labels", "showIf");

  private ProtocolJson() {}

  static Protocol read(Fields definition) {
    Map<String, Guidance> guidance = new LinkedHashMap<>();
    definition
        .objects("covariates")
        .forEach(covariate -> guidance.put(covariate.text("name"), guidance(covariate)));
    guidance.values().removeIf(Guidance.NONE::equals);
    return new Protocol(
        definition.objects("identifiers").stream().map(ProtocolJson::identifier).toList(),
        Collections.unmodifiableMap(guidance),
        definition.objects("forms").stream().map(ProtocolJson::form).toList(),
        definition.objects("visits").stream().map(ProtocolJson::visit).toList(),
        definition.textOrNull("originLabel"));
  }

  private static Guidance guidance(Fields fields) {
    return new Guidance(
        fields.textOrNull("unit"),
        fields.textOrNull("help"),
        fields.list("usual", Fields::number),
        fields.textsByName("labels"),
        fields.codes("showIf"));
  }

  private static Identifier identifier(Fields fields) {
    fields.only("name", "label", "kind", "unique");
    return new Identifier(
        fields.text("name"),
        fields.textOrNull("label"),
        fields.choice("kind", Identifier.Kind.class),
        fields.has("unique") && fields.flag("unique"));
  }

  private static VisitForm form(Fields fields) {
    fields.only("name", "label", "fields", "required");
    return new VisitForm(
        fields.text("name"),
        fields.textOrNull("label"),
        fields.texts("fields"),
        fields.texts("required"));
  }

  private static Visit visit(Fields fields) {
    fields.only("name", "label", "day", "every", "before", "after", "form");
    ToIntFunction<String> days =
        name ->
            fields.has(name) || name.equals("day")
                ? (int) Math.max(-1, Math.min(fields.whole(name), Integer.MAX_VALUE))
                : 0;
    return new Visit(
        fields.text("name"),
        fields.textOrNull("label"),
        days.applyAsInt("day"),
        days.applyAsInt("every"),
        days.applyAsInt("before"),
        days.applyAsInt("after"),
        fields.textOrNull("form"));
  }

  static void write(Guidance guidance, ObjectNode covariate) {
    Stream.ofNullable(guidance.unit()).forEach(unit -> covariate.put("unit", unit));
    Stream.ofNullable(guidance.help()).forEach(help -> covariate.put("help", help));
    guidance.usual().forEach(limit -> covariate.withArrayProperty("usual").add(Json.number(limit)));
    guidance
        .labels()
        .forEach((level, label) -> covariate.withObjectProperty("labels").put(level, label));
    guidance.showIf().forEach(condition -> covariate.withArrayProperty("showIf").add(condition));
  }

  static void write(Protocol protocol, ObjectNode definition) {
    Stream.ofNullable(protocol.originLabel())
        .forEach(label -> definition.put("originLabel", label));
    for (Identifier identifier : protocol.identifiers()) {
      item(definition, "identifiers", identifier.name(), identifier.label())
          .put("kind", Words.of(identifier.kind()))
          .put("unique", identifier.unique());
    }
    for (VisitForm form : protocol.forms()) {
      ObjectNode json = item(definition, "forms", form.name(), form.label());
      form.fields().forEach(json.putArray("fields")::add);
      form.required().forEach(json.putArray("required")::add);
    }
    for (Visit visit : protocol.visits()) {
      item(definition, "visits", visit.name(), visit.label())
          .put("day", visit.day())
          .put("every", visit.every() == 0 ? null : Integer.valueOf(visit.every()))
          .put("before", visit.before())
          .put("after", visit.after())
          .put("form", visit.form());
    }
  }

  private static ObjectNode item(
      ObjectNode definition, String list, String name, @Nullable String label) {
    return definition.withArrayProperty(list).addObject().put("name", name).put("label", label);
  }
}

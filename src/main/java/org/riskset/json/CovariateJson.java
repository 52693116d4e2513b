package org.riskset.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.definition.FieldTypes;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.FieldType;
import org.riskset.cohort.field.Setting;

/**
 * Reads and writes a covariate's declaration as JSON. Its {@link FieldType} handles the settings.
 */
final class CovariateJson {
  private CovariateJson() {}

  static Covariate read(Fields fields) {
    String name = fields.text("name");
    String label = fields.textOrNull("label");
    FieldType<?> type = FieldTypes.named(fields.oneOf("type", FieldTypes.names())).orElseThrow();
    fields.only(
        Stream.of(
                Stream.of("name", "type", "label"),
                type.settings().stream().map(Setting::name),
                ProtocolJson.GUIDANCE.stream())
            .flatMap(names -> names)
            .toList());
    return type.read(name, label, new SettingsReader(fields));
  }

  static ObjectNode write(Covariate covariate) {
    return write(FieldTypes.of(covariate), covariate);
  }

  private static <C extends Covariate> ObjectNode write(FieldType<C> type, Covariate covariate) {
    ObjectNode json =
        Json.object()
            .put("name", covariate.name())
            .put("label", covariate.label())
            .put("type", type.name());
    type.write(type.covariateClass().cast(covariate), new SettingsWriter(json));
    return json;
  }

  private record SettingsReader(Fields fields) implements Setting.Reader {
    @Override
    public @Nullable Double numberOrNull(Setting setting) {
      return fields.optional(setting.name(), fields::number).orElse(null);
    }

    @Override
    public String text(Setting setting) {
      return fields.text(setting.name());
    }

    @Override
    public String choice(Setting setting) {
      return fields.has(setting.name())
          ? fields.oneOf(setting.name(), setting.choices())
          : setting.choices().get(0);
    }

    @Override
    public List<Double> numbers(Setting setting) {
      return fields.list(setting.name(), Fields::number);
    }

    @Override
    public List<String> texts(Setting setting) {
      return fields.texts(setting.name());
    }
  }

  private record SettingsWriter(ObjectNode json) implements Setting.Writer {
    @Override
    public void number(Setting setting, @Nullable Double number) {
      json.set(setting.name(), Json.number(requireNonNullElse(number, Double.NaN)));
    }

    @Override
    public void text(Setting setting, String text) {
      json.put(setting.name(), text);
    }

    @Override
    public void numbers(Setting setting, List<Double> numbers) {
      ArrayNode array = json.putArray(setting.name());
      numbers.forEach(number -> array.add(Json.number(number)));
    }

    @Override
    public void texts(Setting setting, List<String> texts) {
      texts.forEach(json.putArray(setting.name())::add);
    }
  }
}

package org.riskset.format.redcap;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.json.Fields;
import org.riskset.json.Json;

/**
 * What a data dictionary says about one column of a raw export. A mapping keeps these in {@code
 * format.redcap}, so that it reads raw and labelled exports alike without the dictionary.
 *
 * @param label the column's name in a labelled export
 * @param codes the label of each choice, by its code
 */
public record RedcapColumn(
    String name, String label, String instrument, Type type, Map<String, String> codes) {
  /** Mappings store these names. */
  public enum Type {
    TEXT,
    /** A box for notes. */
    PROSE,
    CHOICE,
    /** One box of a checkbox field. */
    TICK,
    NUMBER,
    /** A number with a decimal comma. */
    COMMA_NUMBER,
    /** A number that REDCap calculates, perhaps for an instrument that nobody has opened. */
    CALCULATED,
    DATE;

    public boolean isNumber() {
      return this == NUMBER || this == COMMA_NUMBER || this == CALCULATED;
    }
  }

  /** Reads {@code format.redcap}. Returns null unless the file is to be read as a REDCap export. */
  public static @Nullable List<RedcapColumn> readAll(Fields format) {
    if (!format.has("redcap")) {
      return null;
    }
    if (format.node("redcap").isBoolean()) {
      return format.flag("redcap") ? List.of() : null;
    }
    return format.objects("redcap").stream().map(RedcapColumn::read).toList();
  }

  private static RedcapColumn read(Fields fields) {
    fields.only("name", "label", "instrument", "type", "codes");
    Fields given = fields.object("codes");
    Map<String, String> codes = new LinkedHashMap<>();
    given.names().forEach(code -> codes.put(code, given.text(code)));
    return new RedcapColumn(
        fields.text("name"),
        requireNonNullElse(fields.textOrNull("label"), ""),
        requireNonNullElse(fields.textOrNull("instrument"), ""),
        fields.choice("type", Type.TEXT),
        codes);
  }

  public ObjectNode json() {
    ObjectNode json =
        Json.object()
            .put("name", name)
            .put("label", label)
            .put("instrument", instrument)
            .put("type", Words.of(type));
    codes.forEach((code, text) -> json.withObjectProperty("codes").put(code, text));
    return json;
  }
}

package org.riskset.web.cohort;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.json.Json;
import org.riskset.web.shared.Form;

/** Puts a definition's JSON into the designer's controls, and reads it back from them. */
final class DraftJson {
  private final Form form;
  private final Draft draft;
  private final JsonNode saved;

  /** Starts from a saved definition or a template. For a blank cohort, that is an empty object. */
  DraftJson(Form form, JsonNode saved) {
    this.form = form;
    this.draft = new Draft(form);
    this.saved = saved;
  }

  void fill() {
    show("", Part.COHORT, saved, form::set);
    for (Part part : Part.values()) {
      fill(part);
    }
  }

  private void fill(Part part) {
    JsonNode items = saved.path(part.key());
    form.set(part.key(), "" + items.size());
    for (int index = 0; index < items.size(); index++) {
      String row = part.row(index);
      JsonNode item = items.get(index);
      show(row, part.slots(), withUsualApart(item), form::set);
      form.set(row + Draft.SAVED_AS, item.path("name").asText());
      draft.setFields(row, texts(item.path(Draft.FIELDS)));
      form.set(row + Draft.REQUIRED, texts(item.path(Draft.REQUIRED)));
    }
  }

  /** Gives each control that was not sent its saved value, so that silence removes nothing. */
  void complete() {
    show("", Part.COHORT, saved, form::suggest);
    for (Part part : Part.values()) {
      if (!form.has(part.key())) {
        fill(part);
      }
      draft.rows(part).forEach(row -> show(row, part.slots(), savedItem(part, row), form::suggest));
    }
  }

  private static void show(
      String row, List<Slot> slots, JsonNode item, BiConsumer<String, String> control) {
    slots.forEach(slot -> control.accept(row + slot.key(), slot.show(item.path(slot.key()))));
  }

  private static List<String> texts(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private JsonNode savedItem(Part part, String row) {
    int index = savedIndex(part, row);
    return index < 0
        ? MissingNode.getInstance()
        : withUsualApart(saved.path(part.key()).get(index));
  }

  /** Returns where a row's item is in the saved definition, or −1 if it is new. */
  int savedIndex(Part part, String row) {
    String name =
        form.all(row + Draft.SAVED_AS).isEmpty()
            ? draft.name(row)
            : form.text(row + Draft.SAVED_AS);
    return saved
        .path(part.key())
        .valueStream()
        .map(item -> item.path("name").asText())
        .toList()
        .indexOf(name);
  }

  private static ObjectNode withUsualApart(JsonNode item) {
    ObjectNode copy = item.deepCopy();
    if (item.has("usual")) {
      copy.set(Part.USUAL_LOW.key(), item.at("/usual/0"));
      copy.set(Part.USUAL_HIGH.key(), item.at("/usual/1"));
    }
    return copy;
  }

  /** Reads the draft. What cannot be read becomes an error of its control, and is left out. */
  ObjectNode read() {
    ObjectNode json = Json.object();
    Part.COHORT.forEach(slot -> read("", slot, saved, json));
    for (Part part : Part.values()) {
      ArrayNode items = json.putArray(part.key());
      draft.filledRows(part).forEach(row -> items.add(read(part, row)));
    }
    return json;
  }

  private ObjectNode read(Part part, String row) {
    JsonNode before = savedItem(part, row);
    String type = form.text(row + Part.TYPE.key());
    ObjectNode item = Json.object();
    for (Slot slot : part.slots()) {
      if (part.has(slot, type)) {
        read(row, slot, before, item);
      } else if (before.has(slot.key()) && before.path("type").asText().equals(type)) {
        // The API allows what the page does not offer, such as a category with a unit.
        item.set(slot.key(), before.get(slot.key()));
      }
    }
    if (part == Part.FORMS) {
      readFields(row, before, item);
    } else if (part == Part.COVARIATES && part.has(Part.USUAL_LOW, type)) {
      joinUsual(row, item);
    }
    return item;
  }

  private void read(String row, Slot slot, JsonNode before, ObjectNode item) {
    String control = row + slot.key();
    try {
      JsonNode value = slot.read(form.raw(control), before.path(slot.key()), item);
      if (!value.isNull()) {
        item.set(slot.key(), value);
      }
    } catch (Refusal refusal) {
      form.fault(control, refusal.detail());
    }
  }

  private void readFields(String row, JsonNode before, ObjectNode item) {
    List<String> fields = draft.fields(row);
    List<String> ticked = fields.stream().filter(form.all(row + Draft.REQUIRED)::contains).toList();
    List<String> was = texts(before.path(Draft.REQUIRED));
    item.set(Draft.FIELDS, Slot.array(fields, TextNode::new));
    item.set(
        Draft.REQUIRED,
        Slot.array(Set.copyOf(was).equals(Set.copyOf(ticked)) ? was : ticked, TextNode::new));
  }

  private void joinUsual(String row, ObjectNode item) {
    JsonNode low = item.remove(Part.USUAL_LOW.key());
    JsonNode high = item.remove(Part.USUAL_HIGH.key());
    String lowControl = row + Part.USUAL_LOW.key();
    String highControl = row + Part.USUAL_HIGH.key();
    if (low != null && high != null) {
      item.putArray("usual").add(low).add(high);
    } else if (form.has(lowControl) != form.has(highControl)) {
      form.fault(
          form.has(lowControl) ? highControl : lowControl,
          Message.of("Give both ends of the usual range, or neither."));
    }
  }
}

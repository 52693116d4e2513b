package org.riskset.json;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.cohort.event.StaffAction;

/**
 * Reads and writes staff actions as JSON. The log's payload has nothing that could identify a
 * patient. The rest is in the action's personal part, which is stored beside the log.
 */
public final class ActionJson {
  private ActionJson() {}

  public static ObjectNode payload(StaffAction action) {
    ObjectNode json = Json.object();
    if (action instanceof StaffAction.Note note) {
      json.put("kind", Words.of(note.kind())).put("about", note.about()).put("field", note.field());
    } else if (action instanceof StaffAction.Merger merger) {
      json.put("kept", merger.kept()).put("other", merger.other()).put("first", merger.first());
      merger
          .copies()
          .forEach((original, copy) -> json.withObjectProperty("copies").put("" + original, copy));
    } else if (action instanceof StaffAction.Separation separation) {
      json.put("other", separation.other());
    }
    return json;
  }

  public static ObjectNode personal(StaffAction action) {
    ObjectNode json = Json.object();
    if (action instanceof StaffAction.Identified change) {
      ObjectNode values = json.putObject(EventJson.IDENTIFIERS);
      change.values().forEach((name, value) -> values.put(name, value.isEmpty() ? null : value));
    } else if (action instanceof StaffAction.Note note) {
      json.put("text", note.text());
    } else if (action instanceof StaffAction.Renaming renaming) {
      json.put("from", renaming.from()).put("to", renaming.to());
    } else if (action instanceof StaffAction.Merger merger) {
      json.put("with", merger.otherId());
    } else if (action instanceof StaffAction.Separation separation) {
      json.put("with", separation.otherId());
    }
    return json;
  }

  /** Reads a stored action. After an erasure its personal part is empty, and so are its texts. */
  public static StaffAction read(
      StaffAction.Type type, Fields payload, Fields personal, @Nullable String reason) {
    UnaryOperator<String> text = name -> requireNonNullElse(personal.textOrNull(name), "");
    String why = requireNonNullElse(reason, "");
    return switch (type) {
      case IDENTIFIERS ->
          new StaffAction.Identified(personal.textsByName(EventJson.IDENTIFIERS), reason);
      case NOTE ->
          new StaffAction.Note(
              payload.choice("kind", StaffAction.Note.Kind.class),
              text.apply("text"),
              payload.optional("about", payload::whole).orElse(null),
              payload.textOrNull("field"));
      case RENAMING -> new StaffAction.Renaming(text.apply("from"), text.apply("to"), why);
      case MERGER ->
          new StaffAction.Merger(
              payload.flag("kept"),
              (int) payload.whole("other"),
              text.apply("with"),
              payload.whole("first"),
              copies(payload.object("copies")),
              why);
      case SEPARATION ->
          new StaffAction.Separation((int) payload.whole("other"), text.apply("with"), why);
    };
  }

  private static Map<Long, Long> copies(Fields fields) {
    return fields.names().stream().collect(Collectors.toMap(Long::valueOf, fields::whole));
  }

  /** Writes an action as the API shows it. Records' keys and copied positions are internal. */
  static ObjectNode write(StaffAction action) {
    ObjectNode json = payload(action).without(List.of("other", "first", "copies"));
    json.setAll(personal(action));
    return action.reason() == null ? json : json.put("reason", action.reason());
  }
}

package org.riskset.json;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Covariate;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;

/**
 * Reads and writes events as JSON. A stored payload is the API's form of the event without its
 * personal part: the birth date, identifiers, dates and free text. It refers to covariates and
 * outcomes by name, so it stays readable after an amendment.
 */
public final class EventJson {
  /** The version of the payloads that {@link #payload} writes. */
  public static final int FORMAT = 1;

  /** The field that holds identifiers, in the API and in a personal part. */
  public static final String IDENTIFIERS = "identifiers";

  private static final String COVARIATES = "covariates";

  private EventJson() {}

  /** Reads one event, or a list of them. */
  public static List<Submission> readAll(JsonNode json, Clock clock) {
    if (!json.isArray()) {
      return List.of(read(json, clock));
    }
    List<Submission> submissions = new ArrayList<>();
    for (JsonNode item : json) {
      try {
        submissions.add(read(item, clock));
      } catch (Refusal refusal) {
        throw refusal.within(Message.of("Event %s", submissions.size() + 1));
      }
    }
    return submissions;
  }

  public static Submission read(JsonNode json, Clock clock) {
    Fields fields = Fields.of(json, "An event");
    Event.Type type = fields.choice("type", Event.Type.class);
    Long basedOn = fields.only(fieldsOf(type)).optional("basedOn", fields::whole).orElse(null);
    String reason = fields.textOrNull("reason");
    if (type == Event.Type.RETRACTION) {
      return new Submission(null, new Event(null, fields.whole("target"), reason), basedOn);
    }
    Long replaces = fields.optional("replaces", fields::whole).orElse(null);
    if (reason != null && replaces == null && type != Event.Type.EXIT) {
      throw Refusal.malformed("reason goes with an exit, a retraction or replaces.");
    }
    Fact fact = fact(type, fields, clock, timeOrNull(fields, "born", clock), values(fields));
    return new Submission(
        fields.text("patient"),
        new Event(fact, replaces, reason, fields.textOrNull("visit"), identifiers(fields)),
        basedOn);
  }

  /** Reads the identifiers that have a value. */
  private static Map<String, String> identifiers(Fields fields) {
    if (!fields.has(IDENTIFIERS)) {
      return Map.of();
    }
    Map<String, String> values = new LinkedHashMap<>(fields.textsByName(IDENTIFIERS));
    values.values().removeIf(String::isEmpty);
    return values;
  }

  /** Reads a stored event from its payload and, if it has one, its personal part. */
  public static Event stored(
      Event.Type type,
      Fields payload,
      @Nullable Fields personal,
      Clock clock,
      @Nullable Long born,
      @Nullable Long target,
      @Nullable String reason) {
    Map<String, Value> values = values(payload);
    if (personal != null) {
      values.putAll(values(personal));
    }
    return new Event(
        fact(type, payload, clock, born, values),
        target,
        reason,
        payload.textOrNull("visit"),
        personal == null ? Map.of() : identifiers(personal));
  }

  private static List<String> fieldsOf(Event.Type type) {
    Stream<String> own =
        switch (type) {
          case ENTRY -> Stream.of("origin", "born", "site", COVARIATES, IDENTIFIERS);
          case CHANGE -> Stream.of(COVARIATES, "site", "visit");
          case OUTCOME -> Stream.of("outcome", "after", COVARIATES, "visit");
          case CONTACT -> Stream.of("visit");
          case EXIT, RETRACTION -> Stream.of();
        };
    return type == Event.Type.RETRACTION
        ? List.of("type", "target", "reason", "basedOn")
        : Stream.concat(Stream.of("type", "patient", "at", "replaces", "reason", "basedOn"), own)
            .toList();
  }

  private static Fact fact(
      Event.Type type, Fields fields, Clock clock, @Nullable Long born, Map<String, Value> values) {
    long at = time(fields, "at", clock);
    return switch (type) {
      case ENTRY ->
          new Fact.Entry(
              at, timeOrNull(fields, "origin", clock), born, fields.textOrNull("site"), values);
      case CHANGE -> new Fact.Change(at, values, fields.textOrNull("site"));
      case CONTACT -> new Fact.Contact(at);
      case OUTCOME ->
          new Fact.Outcome(at, fields.text("outcome"), timeOrNull(fields, "after", clock), values);
      case EXIT -> new Fact.Exit(at);
      case RETRACTION -> throw new IllegalArgumentException("A retraction has no fact");
    };
  }

  private static @Nullable Long timeOrNull(Fields fields, String name, Clock clock) {
    return fields.has(name) ? time(fields, name, clock) : null;
  }

  private static long time(Fields fields, String name, Clock clock) {
    JsonNode node = fields.node(name);
    try {
      return clock == Clock.NUMBER && node.isNumber()
          ? Ticks.of(node.doubleValue())
          : clock.parse(node.isValueNode() ? node.asText() : node.toString());
    } catch (Refusal refusal) {
      throw refusal.within(Message.of("%s", name));
    }
  }

  private static Map<String, Value> values(Fields event) {
    Map<String, Value> values = new LinkedHashMap<>();
    if (!event.has(COVARIATES)) {
      return values;
    }
    Fields fields = event.object(COVARIATES);
    for (String name : fields.names()) {
      if (!fields.has(name)) {
        values.put(name, Value.UNKNOWN);
      } else if (fields.node(name).isNumber()) {
        values.put(name, new Value.Amount(fields.number(name)));
      } else if (fields.node(name).isTextual()) {
        values.put(name, new Value.Level(fields.text(name)));
      } else if (fields.node(name).isArray()) {
        values.put(name, new Value.Choices(fields.texts(name)));
      } else {
        throw Refusal.malformed("%s must be a number, a level or null.", quote(fields.path(name)));
      }
    }
    return values;
  }

  /** Writes what the log itself holds of an event. */
  public static ObjectNode payload(Event event, Definition definition) {
    return fields(event, definition.clock(), name -> !isStaffOnly(definition, name));
  }

  /** Writes an event's identifiers, dates and free text, or returns null if it has none. */
  public static @Nullable ObjectNode personal(Event event, Definition definition) {
    ObjectNode json = Json.object();
    putIdentifiers(json, event);
    if (event.fact() != null) {
      putValues(json, event.fact(), name -> isStaffOnly(definition, name));
    }
    return json.isEmpty() ? null : json;
  }

  private static boolean isStaffOnly(Definition definition, String name) {
    return definition.covariates().find(name) instanceof Covariate.StaffOnly;
  }

  private static void putIdentifiers(ObjectNode json, Event event) {
    event
        .identifiers()
        .forEach((name, value) -> json.withObjectProperty(IDENTIFIERS).put(name, value));
  }

  private static void putValues(ObjectNode json, Fact fact, Predicate<String> included) {
    fact.covariates()
        .forEach(
            (name, value) -> {
              if (included.test(name)) {
                json.withObjectProperty(COVARIATES).set(name, value(value));
              }
            });
  }

  private static ObjectNode fields(Event event, Clock clock, Predicate<String> covariates) {
    ObjectNode json = Json.object();
    Fact fact = event.fact();
    if (fact == null) {
      return json;
    }
    json.set("at", time(clock, fact.at()));
    if (fact instanceof Fact.Entry entry) {
      putTime(json, "origin", clock, entry.origin());

    } else if (fact instanceof Fact.Outcome outcome) {
      putTime(json.put("outcome", outcome.outcome()), "after", clock, outcome.after());
    }
    if (fact.site() != null) {
      json.put("site", fact.site());
    }
    putValues(json, fact, covariates);
    return event.visit() == null ? json : json.put("visit", event.visit());
  }

  /** Writes a fact that is not recorded yet, in the form that {@link #read} accepts. */
  public static ObjectNode write(String patient, Fact fact, Clock clock) {
    ObjectNode json = Json.object().put("type", Words.of(fact.type())).put("patient", patient);
    json.setAll(fields(Event.of(fact), clock, name -> true));
    if (fact instanceof Fact.Entry entry) {
      putTime(json, "born", clock, entry.born());
    }
    return json;
  }

  /** Writes a log entry as the API shows it. */
  public static ObjectNode write(LogEntry logEntry, Clock clock) {
    ObjectNode json =
        Json.object().put("position", logEntry.position()).put("type", logEntry.type());
    if (logEntry instanceof LogEntry.OfPatient item) {
      Event event = item.recorded().event();
      json.put("patient", item.patient()).setAll(fields(event, clock, name -> true));
      putIdentifiers(json, event);
      if (event.fact() instanceof Fact.Entry entry) {
        putTime(json, "born", clock, entry.born());
      }
      if (event.target() != null) {
        json.put(event.fact() == null ? "target" : "replaces", event.target());
      }
      if (event.reason() != null) {
        json.put("reason", event.reason());
      }
    } else if (logEntry instanceof LogEntry.OfStaff item) {
      json.put("patient", item.patient()).setAll(ActionJson.write(item.logged().action()));
    } else if (logEntry instanceof LogEntry.Erased item) {
      json.putNull("patient").put("erased", item.label());
    } else if (logEntry instanceof LogEntry.Defined item) {
      json.putNull("patient").set("definition", DefinitionJson.write(item.definition()));
    }
    return json.put("recordedAt", logEntry.stamp().at().toString())
        .put("recordedBy", logEntry.stamp().by())
        .put("import", logEntry.stamp().importNumber());
  }

  private static void putTime(ObjectNode json, String name, Clock clock, @Nullable Long time) {
    if (time != null) {
      json.set(name, time(clock, time));
    }
  }

  public static JsonNode time(Clock clock, long ticks) {
    return clock == Clock.DATE
        ? new TextNode(clock.text(ticks))
        : Json.number(Ticks.toUnits(ticks));
  }

  public static JsonNode value(Value value) {
    if (value instanceof Value.Amount amount) {
      return Json.number(amount.value());
    }
    if (value instanceof Value.Choices choices) {
      ArrayNode list = Json.object().arrayNode();
      choices.names().forEach(list::add);
      return list;
    }
    return value instanceof Value.Level level ? new TextNode(level.name()) : NullNode.instance;
  }
}

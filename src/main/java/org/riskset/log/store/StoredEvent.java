package org.riskset.log.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.time.Clock;
import org.riskset.db.BulkInsert;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.ActionJson;
import org.riskset.json.EventJson;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.json.LogEntry;

/**
 * A row of the {@code event} table.
 *
 * @param patient the patient's key, or null for an event of the whole cohort
 * @param personal the salted digest through which identifying data enters the hash
 */
public record StoredEvent(
    long position,
    String type,
    @Nullable Integer patient,
    Recorded.Stamp stamp,
    int format,
    String payload,
    @Nullable Long target,
    @Nullable Digest personal,
    Digest hash) {

  static final String COLUMNS =
      "position, type, patient, recorded_at, recorded_by, import, format, payload, target, personal, hash";
  static final String SELECT = "select " + COLUMNS + " from event where cohort = ? and ";

  private static final Map<String, Event.Type> TYPES =
      Arrays.stream(Event.Type.values()).collect(Collectors.toMap(Words::of, type -> type));
  private static final Map<String, StaffAction.Type> ACTIONS =
      Arrays.stream(StaffAction.Type.values()).collect(Collectors.toMap(Words::of, type -> type));

  /**
   * An event's identifying fields, which are stored outside the log so that they can be erased.
   *
   * @param content JSON with identifiers, dates, free text, or the ids of a renaming or a merger
   */
  public record Detail(@Nullable String born, @Nullable String reason, @Nullable String content) {
    public static final Detail NONE = new Detail(null, null, null);

    public static Detail of(Event event, Definition definition) {
      Long born = event.fact() instanceof Fact.Entry entry ? entry.born() : null;
      return new Detail(
          born == null ? null : definition.clock().text(born),
          event.reason(),
          Objects.toString(EventJson.personal(event, definition), null));
    }

    public static Detail of(StaffAction action) {
      return new Detail(null, action.reason(), ActionJson.personal(action).toString());
    }

    /** Stored hashes depend on both forms. The identity must have the id of the event's time. */
    public Digest digest(Identity identity) {
      return content == null
          ? Digest.of(identity.salt(), identity.id(), born, reason)
          : Digest.of(identity.salt(), identity.id(), born, reason, content);
    }

    private @Nullable Fields fields() {
      return content == null ? null : Fields.of(Json.parse(content), "A detail");
    }
  }

  public static StoredEvent of(
      Identity identity, Recorded recorded, Detail detail, Definition definition) {
    Event event = recorded.event();
    return new StoredEvent(
        recorded.position(),
        Words.of(event.type()),
        identity.key(),
        recorded.stamp(),
        EventJson.FORMAT,
        EventJson.payload(event, definition).toString(),
        event.target(),
        detail.digest(identity),
        Digest.ZERO);
  }

  public static StoredEvent of(Identity identity, LoggedAction logged, Detail detail) {
    return new StoredEvent(
        logged.position(),
        Words.of(logged.action().type()),
        identity.key(),
        logged.stamp(),
        EventJson.FORMAT,
        ActionJson.payload(logged.action()).toString(),
        null,
        detail.digest(identity),
        Digest.ZERO);
  }

  public static StoredEvent ofCohort(
      long position, String type, JsonNode payload, Recorded.Stamp stamp) {
    return new StoredEvent(
        position, type, null, stamp, EventJson.FORMAT, payload.toString(), null, null, Digest.ZERO);
  }

  static StoredEvent read(ResultSet row) throws SQLException {
    return new StoredEvent(
        row.getLong(1),
        row.getString(2),
        row.getObject(3, Integer.class),
        new Recorded.Stamp(Sql.instant(row, 4), row.getString(5), row.getObject(6, Integer.class)),
        row.getInt(7),
        row.getString(8),
        row.getObject(9, Long.class),
        Sql.digestOrNull(row, 10),
        new Digest(row.getBytes(11)));
  }

  /** Returns this event with its hash computed from the previous event's hash. */
  public StoredEvent after(Digest previous) {
    long micros = ChronoUnit.MICROS.between(Instant.EPOCH, stamp.at());
    Digest linked =
        Digest.of(
            previous,
            position,
            type,
            patient,
            micros,
            stamp.by(),
            stamp.importNumber(),
            format,
            payload,
            target,
            personal);
    return new StoredEvent(
        position, type, patient, stamp, format, payload, target, personal, linked);
  }

  public boolean isErasure() {
    return type.equals(LogEntry.Erased.TYPE);
  }

  public void addTo(BulkInsert copy, int cohort) {
    copy.add(
        cohort,
        position,
        type,
        patient,
        stamp.at(),
        stamp.by(),
        stamp.importNumber(),
        format,
        payload,
        target,
        personal,
        hash);
  }

  Recorded recorded(Detail detail, Clock clock) {
    Event.Type kind = requireNonNull(TYPES.get(type), "an event of an unknown type");
    Long born = detail.born() == null ? null : clock.parse(detail.born());
    Event event =
        kind == Event.Type.RETRACTION
            ? new Event(null, target, detail.reason())
            : EventJson.stored(
                kind,
                Fields.of(json(), "A payload"),
                detail.fields(),
                clock,
                born,
                target,
                detail.reason());
    return new Recorded(position, event, stamp);
  }

  boolean isAction() {
    return ACTIONS.containsKey(type);
  }

  LoggedAction action(Detail detail) {
    Fields personal = requireNonNullElse(detail.fields(), Fields.of(Json.object(), "A detail"));
    return new LoggedAction(
        position,
        ActionJson.read(
            requireNonNull(ACTIONS.get(type)),
            Fields.of(json(), "A payload"),
            personal,
            detail.reason()),
        stamp);
  }

  public JsonNode json() {
    if (format != EventJson.FORMAT) {
      throw new IllegalStateException("Position " + position + " has the unknown format " + format);
    }
    return Json.parse(payload);
  }
}

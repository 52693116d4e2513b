package org.riskset.feed.definition;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.db.Digest;
import org.riskset.intake.run.ImportMapping;
import org.riskset.intake.run.ImportRequest.OnConflict;
import org.riskset.intake.run.ImportRequest.OnProblem;
import org.riskset.json.Fields;
import org.riskset.json.Json;
import org.riskset.language.Language;
import org.riskset.mail.Letter;
import org.riskset.schedule.Schedule;
import org.riskset.source.Source;

/**
 * A feed's settings.
 *
 * @param source the name under which the operator declared it
 * @param schedule null if it runs only on request
 * @param silentAfterHours how long it may bring nothing new; null if that follows from the schedule
 * @param language the language of its mail and of its runs' reports
 */
public record Feed(
    String id,
    String source,
    JsonNode mapping,
    @Nullable Schedule schedule,
    OnProblem onProblem,
    OnConflict onConflict,
    @Nullable Integer silentAfterHours,
    List<String> recipients,
    Language language) {
  public static final List<String> FIELDS =
      List.of(
          "id",
          "source",
          "mapping",
          "schedule",
          "onProblem",
          "onConflict",
          "silentAfterHours",
          "recipients",
          "language");

  private static final int MOST_RECIPIENTS = 20;
  private static final int MOST_MAPPING_CHARACTERS = 1 << 20;
  private static final int LONGEST_SILENCE_HOURS = 2 * 366 * 24;

  /** An export has every record, and so burdens its server. */
  private static final int FEWEST_MINUTES_BETWEEN_EXPORTS = 15;

  /** Three and a half days, so that a weekend without files is no cause for alarm. */
  private static final int SHORTEST_DEFAULT_SILENCE_HOURS = 84;

  /** Reads settings that a caller has sent. */
  public static Feed read(JsonNode json) {
    return read(json, Schedule::parse);
  }

  /** Reads settings that were checked when they were stored. */
  public static Feed stored(String json) {
    return read(Json.parse(json), Schedule::new);
  }

  private static Feed read(JsonNode json, Function<String, Schedule> schedule) {
    Fields fields = Fields.of(json, "A feed").only(FIELDS);
    return new Feed(
        fields.text("id"),
        fields.text("source"),
        fields.node("mapping"),
        fields.optional("schedule", fields::text).map(schedule).orElse(null),
        fields.choice("onProblem", OnProblem.REFUSE),
        fields.choice("onConflict", OnConflict.REFUSE),
        fields.optional("silentAfterHours", fields::whole).map(Feed::checkedHours).orElse(null),
        fields.texts("recipients").stream().distinct().toList(),
        fields
            .optional("language", name -> fields.oneOf(name, Language.codes()))
            .flatMap(Language::find)
            .orElse(Language.EN));
  }

  /** Refuses a limit of silence that is out of range. */
  public static int checkedHours(long given) {
    if (given < 1 || given > LONGEST_SILENCE_HOURS) {
      throw Refusal.invalid(
          "The limit of silence must be a whole number of hours, from 1 to %s.",
          LONGEST_SILENCE_HOURS);
    }
    return (int) given;
  }

  public ObjectNode json() {
    ObjectNode json = Json.object().put("id", id).put("source", source).set("mapping", mapping);
    json.put("schedule", schedule == null ? null : schedule.cron())
        .put("onProblem", Words.of(onProblem))
        .put("onConflict", Words.of(onConflict))
        .put("silentAfterHours", silentAfterHours)
        .put("language", language.code());
    recipients.forEach(json.putArray("recipients")::add);
    return json;
  }

  /** Changes whenever a setting does. */
  public String revision() {
    return Digest.of(Json.canonical(json())).toString().substring(0, 16);
  }

  /** Whether another feed would make the same events of a file. */
  public boolean importsLike(Feed other) {
    return mapping.equals(other.mapping)
        && onProblem == other.onProblem
        && onConflict == other.onConflict;
  }

  /**
   * Returns the stated limit of silence, or else one and a half times the schedule's longest gap. A
   * feed with neither has no limit.
   */
  public @Nullable Integer silenceHours() {
    if (silentAfterHours != null || schedule == null) {
      return silentAfterHours;
    }
    return (int) Math.max(SHORTEST_DEFAULT_SILENCE_HOURS, schedule.gaps().getMax() * 3 / 2 / 60);
  }

  /** Refuses settings that cannot work for this cohort and this kind of source. */
  public void check(Definition definition, Source.Kind kind) {
    if (!DefinitionRules.isId(id)) {
      throw Refusal.invalid(
          "The id %s must be up to 63 lower-case letters, digits and hyphens, and not start with a hyphen.",
          quote(id));
    }
    if (recipients.size() > MOST_RECIPIENTS) {
      throw Refusal.tooLarge("A feed has at most %s recipients.", MOST_RECIPIENTS);
    }
    for (String recipient : recipients) {
      if (!Letter.isAddress(recipient)) {
        throw Refusal.invalid("recipients: %s is not an e-mail address.", quote(recipient));
      }
    }
    if (schedule != null) {
      checkPace(schedule.gaps(), kind);
    }
    if (mapping.toString().length() > MOST_MAPPING_CHARACTERS) {
      throw Refusal.tooLarge("A feed's mapping is at most 1 MB.");
    }
    MappingRules.check(ImportMapping.read(mapping), definition, kind);
  }

  private void checkPace(LongSummaryStatistics minutes, Source.Kind kind) {
    if (kind != Source.Kind.FOLDER && minutes.getMin() < FEWEST_MINUTES_BETWEEN_EXPORTS) {
      throw Refusal.invalid(
          "schedule: leave at least %s minutes between two exports.",
          FEWEST_MINUTES_BETWEEN_EXPORTS);
    }
    if (silentAfterHours != null && silentAfterHours * 60L <= minutes.getMax()) {
      throw Refusal.invalid(
          "The limit of silence must be longer than the schedule's longest gap, which is %s hours.",
          minutes.getMax() / 60);
    }
  }
}

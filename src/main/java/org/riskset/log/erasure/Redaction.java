package org.riskset.log.erasure;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.Json;
import org.riskset.log.store.Aliases;
import org.riskset.log.store.Head;
import org.riskset.log.store.Identity;
import org.riskset.log.store.Import;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Patient;
import org.riskset.log.store.StoredEvent;

/**
 * Removes the mentions of one patient's ids and identifiers from the text that is stored beside a
 * cohort's log.
 */
final class Redaction {
  private static final String JSON_STRING = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final Pattern ANY_STRING = Pattern.compile("()(" + JSON_STRING + ")");
  private static final Pattern TITLE = Pattern.compile("(\"title\":)(" + JSON_STRING + ")");

  /**
   * A section's text, which follows its list of parts, and an edition's comment, which comes first.
   * The key alone will not do, since a result may have a covariate of that name.
   */
  private static final Pattern AUTHORS_TEXT =
      Pattern.compile("(],\"text\":|^\\{\"comment\":)(" + JSON_STRING + ")");

  private static final int MOST_LISTED = 100;

  private record Stored(int patient, long position, StoredEvent.Detail detail) {}

  private final Sql sql;
  private final Head head;
  private final List<Mentions> mentions;
  private int changed;

  Redaction(Sql sql, Head head, Set<String> ids, Set<String> identifiers) {
    this.sql = sql;
    this.head = head;
    Predicate<Set<String>> includesAnotherId =
        texts ->
            !sql.list(
                    "select 1 from patient where cohort = ? and id = any(?) order by id",
                    row -> 1,
                    head.key(),
                    texts.toArray(String[]::new))
                .isEmpty();
    mentions =
        Stream.concat(
                identifiers.stream()
                    .map(value -> new Mentions(value, includesAnotherId))
                    .filter(Mentions::isUncommon),
                ids.stream().map(id -> new Mentions(id, includesAnotherId)))
            .sorted(Comparator.comparingInt(mention -> -mention.sought().length()))
            .toList();
  }

  String of(String text) {
    return without(mentions, text);
  }

  private static String without(List<Mentions> some, String text) {
    String left = text;
    for (Mentions mention : some) {
      left = mention.removeFrom(left);
    }
    return left;
  }

  private List<Mentions> uncommon() {
    return mentions.stream().filter(Mentions::isUncommon).toList();
  }

  /** Returns the number of stored texts changed so far. */
  int changed() {
    return changed;
  }

  /**
   * Redacts other patients' reasons, notes and free text, and returns the new digest of each
   * changed event by position. The erasure's own event must store these digests, or the log would
   * not verify.
   */
  Map<Long, Digest> inDetails() {
    Map<Long, Digest> digests = new TreeMap<>();
    Map<String, String> done = new HashMap<>(); // an import gives thousands of events one reason
    for (int[] keys : LogQueries.pagesOfKeys(head.patients()).toList()) {
      List<Stored> redacted = new ArrayList<>();
      for (Stored stored : details(keys)) {
        StoredEvent.Detail before = stored.detail();
        StoredEvent.Detail after =
            new StoredEvent.Detail(
                before.born(),
                before.reason() == null ? null : done.computeIfAbsent(before.reason(), this::of),
                before.content() == null ? null : inContent(before.content()));
        if (!after.equals(before)) {
          redacted.add(new Stored(stored.patient(), stored.position(), after));
        }
      }
      if (!redacted.isEmpty()) {
        List<Identity> identities = new LogQueries(sql, head).identities(keys);
        Aliases aliases = new Aliases(sql, head.key(), keys);
        for (Stored stored : redacted) {
          save(stored);
          digests.put(
              stored.position(),
              stored
                  .detail()
                  .digest(
                      aliases.at(identities.get(stored.patient() - keys[0]), stored.position())));
        }
      }
    }
    return digests;
  }

  /**
   * Another patient's identifiers stay whole: relatives share telephones, and strangers share
   * names.
   */
  private String inContent(String content) {
    ObjectNode json = (ObjectNode) Json.parse(content);
    boolean any = false;
    for (JsonNode object : List.of(json, json.path("covariates"))) {
      for (Map.Entry<String, JsonNode> field : object.properties()) {
        String after = field.getValue().isTextual() ? of(field.getValue().textValue()) : null;
        if (after != null && !after.equals(field.getValue().textValue())) {
          field.setValue(new TextNode(after));
          any = true;
        }
      }
    }
    return any ? json.toString() : content;
  }

  private List<Stored> details(int[] keys) {
    return sql.list(
        "select patient, position, born, reason, content from event_detail where cohort = ? and patient between ? and ? and (reason is not null or content is not null) order by patient, position",
        row ->
            new Stored(
                row.getInt(1),
                row.getLong(2),
                new StoredEvent.Detail(row.getString(3), row.getString(4), row.getString(5))),
        head.key(),
        keys[0],
        keys[keys.length - 1]);
  }

  private void save(Stored stored) {
    changed +=
        sql.update(
            "update event_detail set reason = nullif(?, ''), content = nullif(?, '') where cohort = ? and patient = ? and position = ?",
            requireNonNullElse(stored.detail().reason(), ""),
            requireNonNullElse(stored.detail().content(), ""),
            head.key(),
            stored.patient(),
            stored.position());
  }

  /**
   * Redacts the imports' file names and mappings. If a file held only this patient, it loses its
   * name and digest: it may be named after them, and the digest would confirm a guess.
   */
  void inImports(Patient patient) {
    for (Import done : Import.all(sql, head)) {
      long own =
          patient.logEntries().stream()
              .filter(e -> Objects.equals(e.stamp().importNumber(), done.number()))
              .count();
      boolean alone = own == done.last() - done.first() + 1;
      String name = alone ? Mentions.ERASED : of(done.fileName());
      String mapping = inJson(done.mapping(), ANY_STRING, uncommon());
      if (!name.equals(done.fileName()) || !mapping.equals(done.mapping())) {
        changed +=
            sql.update(
                "update import set file_name = ?, file_digest = ?, mapping = ? where cohort = ? and number = ?",
                name,
                alone ? Mentions.ERASED : done.fileDigest(),
                mapping,
                head.key(),
                done.number());
      }
    }
  }

  /**
   * Deletes each import report that mentions the id, because a report also quotes the neighbouring
   * cells. Deletes the reports of running imports too, which may have read the id already.
   */
  void inImportReports() {
    for (Map.Entry<String, String> job :
        sql.list(
            "select id, coalesce(outcome, '') from import_job where cohort = ?",
            row -> Map.entry(row.getString(1), row.getString(2)),
            head.key())) {
      if (job.getValue().isEmpty()
          || !inJson(job.getValue(), ANY_STRING, mentions).equals(job.getValue())) {
        changed +=
            sql.update(
                "delete from import_job where cohort = ? and id = ?", head.key(), job.getKey());
      }
    }
  }

  /**
   * Redacts the feeds' mappings, their runs' notes and their files' names. Removes each file's
   * report that mentions the id. Call it after {@link #inImports}, whose names it adopts.
   */
  void inFeeds() {
    for (int feed :
        sql.list(
            "select key from feed where cohort = ? order by key for no key update",
            row -> row.getInt(1),
            head.id())) {
      String own = "feed = " + feed;
      rewriteWhere("feed", "key", "definition", "key = " + feed, this::inMappingOfFeed);
      rewriteWhere("feed_run", "number", "failure", own, this::of);
      rewriteWhere("feed_run", "number", "notes", own, json -> inJson(json, ANY_STRING, mentions));
      changed +=
          sql.update(
              "update feed_file f set name = i.file_name from import i where f.feed = ? and i.cohort = ? and i.number = f.import and f.name <> i.file_name",
              feed,
              head.key());
      rewriteWhere("feed_file", "number", "name", own, this::of);
      rewriteWhere(
          "feed_file",
          "number",
          "report",
          own,
          json -> inJson(json, ANY_STRING, mentions).equals(json) ? json : "");
    }
  }

  private String inMappingOfFeed(String definition) {
    ObjectNode json = (ObjectNode) Json.parse(definition);
    String mapping = json.path("mapping").toString();
    String after = inJson(mapping, ANY_STRING, uncommon());
    return after.equals(mapping) ? definition : json.set("mapping", Json.parse(after)).toString();
  }

  /**
   * Redacts the reasons given for erasures and lifts. Riskset writes the other entries' details
   * itself, and they hold no id.
   */
  void inAccessRecord() {
    rewrite(
        "access_record",
        "id",
        "detail",
        "cohort = ? and action in ('erasure', 'erasure-lifted')",
        this::of);
  }

  /** Redacts titles, but only for an uncommon id: "Table 1" is not about patient 1. */
  void inTitles() {
    if (!uncommon().isEmpty()) {
      rewrite("dashboard", "key", "title", "cohort = ?", text -> without(uncommon(), text));
      rewrite("area_map", "key", "source", "cohort = ?", text -> without(uncommon(), text));
      rewrite("panel", "id", "title", "cohort = ?", text -> without(uncommon(), text));
      rewrite("report", "key", "definition", "cohort = ?", json -> inJson(json, TITLE, uncommon()));
      rewrite(
          "edition",
          "key",
          "content",
          "report in (select key from report where cohort = ?)",
          json -> inJson(json, TITLE, uncommon()));
    }
  }

  /** Redacts what authors wrote in reports and editions, as any other free text. */
  void inAuthorsTexts() {
    UnaryOperator<String> redact = json -> inJson(json, AUTHORS_TEXT, mentions);
    rewrite("report", "key", "definition", "cohort = ?", redact);
    rewrite(
        "edition", "key", "content", "report in (select key from report where cohort = ?)", redact);
  }

  private void rewrite(
      String table, String key, String column, String ofCohort, UnaryOperator<String> redact) {
    rewriteWhere(table, key, column, ofCohort, redact, head.id());
  }

  /**
   * Redacts a column one row at a time, because an edition may be large. The key tells apart the
   * rows that meet the condition.
   */
  private void rewriteWhere(
      String table,
      String key,
      String column,
      String condition,
      UnaryOperator<String> redact,
      Object... parameters) {
    String where = " where %s and %s is not null".formatted(condition, column);
    String one = where + " and " + key + " = ?";
    for (Object row :
        sql.list(
            "select " + key + " from " + table + where, found -> found.getObject(1), parameters)) {
      List<Object> values = new ArrayList<>(List.of(parameters));
      values.add(row);
      for (String text :
          sql.list(
              "select " + column + " from " + table + one + " for update",
              found -> found.getString(1),
              values.toArray())) {
        String after = redact.apply(text);
        if (!after.equals(text)) {
          values.add(0, after);
          changed +=
              sql.update("update " + table + " set " + column + " = ?" + one, values.toArray());
        }
      }
    }
  }

  /** Redacts strings by editing the JSON text in place, so that all other bytes stay the same. */
  private static String inJson(String json, Pattern strings, List<Mentions> some) {
    return strings
        .matcher(json)
        .replaceAll(
            found -> {
              String text = Json.parse(found.group(2)).asText();
              String after = without(some, text);
              return Matcher.quoteReplacement(
                  after.equals(text) ? found.group() : found.group(1) + new TextNode(after));
            });
  }

  /**
   * Returns the first positions at which the log itself contains an uncommon id: in a definition, a
   * site or an account's name. The hash chain covers those, so they cannot change.
   */
  List<Long> leftInLog() {
    return uncommon().stream()
        .flatMap(mention -> leftInLog(mention).stream())
        .distinct()
        .sorted()
        .limit(MOST_LISTED)
        .toList();
  }

  private List<Long> leftInLog(Mentions mention) {
    return sql
        .list(
            "select position, recorded_by || ' ' || payload::text from event where cohort = ? and strpos(lower(recorded_by || ' ' || payload::text), lower(?)) > 0 order by position limit ?",
            row -> Map.entry(row.getLong(1), row.getString(2)),
            head.key(),
            mention.sought(),
            MOST_LISTED)
        .stream()
        .filter(event -> mention.occursIn(event.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }
}

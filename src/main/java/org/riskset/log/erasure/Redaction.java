package org.riskset.log.erasure;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.TextNode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.riskset.db.Digest;
import org.riskset.db.Sql;
import org.riskset.json.Json;
import org.riskset.log.store.Head;
import org.riskset.log.store.Identity;
import org.riskset.log.store.Import;
import org.riskset.log.store.LogQueries;
import org.riskset.log.store.Patient;
import org.riskset.log.store.StoredEvent;

/** Removes the mentions of one patient's id from the text that is stored beside a cohort's log. */
final class Redaction {
  private static final String JSON_STRING = "\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final Pattern ANY_STRING = Pattern.compile("()(" + JSON_STRING + ")");
  private static final Pattern TITLE = Pattern.compile("(\"title\":)(" + JSON_STRING + ")");
  private static final int MOST_LISTED = 100;

  private record Reason(int patient, long position, StoredEvent.Detail detail) {}

  private final Sql sql;
  private final Head head;
  private final String id;
  private final Mentions mentions;
  private int changed;

  Redaction(Sql sql, Head head, String id) {
    this.sql = sql;
    this.head = head;
    this.id = id;
    mentions =
        new Mentions(
            id,
            texts ->
                !sql.list(
                        "select 1 from patient where cohort = ? and id = any(?) order by id",
                        row -> 1,
                        head.key(),
                        texts.toArray(String[]::new))
                    .isEmpty());
  }

  String of(String text) {
    return mentions.removeFrom(text);
  }

  /** Returns the number of stored texts changed so far. */
  int changed() {
    return changed;
  }

  /**
   * Redacts the events' reasons, and returns the new digest of each changed event by position. The
   * erasure's own event must store these digests, or the log would not verify.
   */
  Map<Long, Digest> inReasons() {
    Map<Long, Digest> digests = new TreeMap<>();
    Map<String, String> done = new HashMap<>(); // an import gives thousands of events one reason
    for (int[] keys : LogQueries.pagesOfKeys(head.patients()).toList()) {
      List<Reason> redacted = new ArrayList<>();
      for (Reason reason : reasons(keys)) {
        String text = requireNonNull(reason.detail().reason());
        String after = done.computeIfAbsent(text, this::of);
        if (!after.equals(text)) {
          redacted.add(
              new Reason(
                  reason.patient(),
                  reason.position(),
                  new StoredEvent.Detail(reason.detail().born(), after)));
        }
      }
      if (!redacted.isEmpty()) {
        List<Identity> identities = new LogQueries(sql, head).identities(keys);
        for (Reason reason : redacted) {
          save(reason);
          digests.put(
              reason.position(),
              reason.detail().digest(identities.get(reason.patient() - keys[0])));
        }
      }
    }
    return digests;
  }

  private List<Reason> reasons(int[] keys) {
    return sql.list(
        "select patient, position, born, reason from event_detail where cohort = ? and patient between ? and ? and reason is not null order by patient, position",
        row ->
            new Reason(
                row.getInt(1),
                row.getLong(2),
                new StoredEvent.Detail(row.getString(3), row.getString(4))),
        head.key(),
        keys[0],
        keys[keys.length - 1]);
  }

  private void save(Reason reason) {
    changed +=
        sql.update(
            "update event_detail set reason = ? where cohort = ? and patient = ? and position = ?",
            requireNonNull(reason.detail().reason()),
            head.key(),
            reason.patient(),
            reason.position());
  }

  /**
   * Redacts the imports' file names and mappings. If a file held only this patient, it loses its
   * name and digest: it may be named after them, and the digest would confirm a guess.
   */
  void inImports(Patient patient) {
    for (Import done : Import.all(sql, head)) {
      long own =
          patient.history().events().stream()
              .filter(e -> Objects.equals(e.stamp().importNumber(), done.number()))
              .count();
      boolean alone = own == done.last() - done.first() + 1;
      String name = alone ? Mentions.ERASED : of(done.fileName());
      String mapping = mentions.isUncommon() ? inJson(done.mapping(), ANY_STRING) : done.mapping();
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
      if (job.getValue().isEmpty() || !inJson(job.getValue(), ANY_STRING).equals(job.getValue())) {
        changed +=
            sql.update(
                "delete from import_job where cohort = ? and id = ?", head.key(), job.getKey());
      }
    }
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
    if (mentions.isUncommon()) {
      rewrite("panel", "id", "title", "cohort = ?", this::of);
      rewrite("report", "key", "definition", "cohort = ?", json -> inJson(json, TITLE));
      rewrite(
          "edition",
          "key",
          "content",
          "report in (select key from report where cohort = ?)",
          json -> inJson(json, TITLE));
    }
  }

  /** Redacts a column one row at a time, because an edition may be large. */
  private void rewrite(
      String table, String key, String column, String ofCohort, UnaryOperator<String> redact) {
    for (Object row :
        sql.list(
            "select %s from %s where %s".formatted(key, table, ofCohort),
            found -> found.getObject(1),
            head.id())) {
      for (String text :
          sql.list(
              "select %s from %s where %s = ? for update".formatted(column, table, key),
              found -> found.getString(1),
              row)) {
        String after = redact.apply(text);
        if (!after.equals(text)) {
          changed +=
              sql.update(
                  "update %s set %s = ? where %s = ?".formatted(table, column, key), after, row);
        }
      }
    }
  }

  /** Redacts strings by editing the JSON text in place, so that all other bytes stay the same. */
  private String inJson(String json, Pattern strings) {
    return strings
        .matcher(json)
        .replaceAll(
            found -> {
              String text = Json.parse(found.group(2)).asText();
              String after = of(text);
              return Matcher.quoteReplacement(
                  after.equals(text) ? found.group() : found.group(1) + new TextNode(after));
            });
  }

  /**
   * Returns the first positions at which the log itself contains an uncommon id: in a definition, a
   * site or an account's name. The hash chain covers those, so they cannot change.
   */
  List<Long> leftInLog() {
    if (!mentions.isUncommon()) {
      return List.of();
    }
    return sql
        .list(
            "select position, recorded_by || ' ' || payload::text from event where cohort = ? and strpos(lower(recorded_by || ' ' || payload::text), lower(?)) > 0 order by position limit ?",
            row -> Map.entry(row.getLong(1), row.getString(2)),
            head.key(),
            id,
            MOST_LISTED)
        .stream()
        .filter(event -> mentions.occursIn(event.getValue()))
        .map(Map.Entry::getKey)
        .toList();
  }
}

package org.riskset.access.audit;

import static java.util.Objects.requireNonNullElse;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Account;
import org.riskset.access.Caller;
import org.riskset.base.Refusal;
import org.riskset.base.Text;
import org.riskset.base.Words;
import org.riskset.db.Sql;
import org.riskset.log.append.EventLog;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.ErasedLabel;
import org.riskset.log.store.Head;
import org.riskset.log.store.Patient;
import org.riskset.log.store.Sites;

/**
 * Who read patient-level data, signed in, or changed rights. A read is recorded before it is
 * answered. The table is append-only, so it holds patients' internal keys and never their ids.
 */
@ApplicationScoped
public class AccessRecord implements PanacheRepositoryBase<AccessEntity, Long> {
  /** The type of an entry. The constants' names are stored, and are part of the API. */
  public enum Action {
    SIGN_IN,
    SIGN_IN_FAILED,
    SIGN_OUT,
    RIGHTS,
    READ_PATIENT,
    /** A list of patients: a search, or the worklist. */
    READ_PATIENTS,
    READ_EVENTS,
    READ_ROWS,
    READ_RESIDUALS,
    /** The report of a file that a feed received, which may quote patients' ids and values. */
    READ_FEED_REPORT,
    IMPORT,
    /**
     * A feed was defined, changed, paused, deleted or asked to run, or its files were dismissed.
     */
    FEED,
    ERASURE,
    ERASURE_LIFTED,
    /** Someone who had signed in asked for more than their role, cohorts or sites allow. */
    REFUSED
  }

  /** One entry; {@code patient} is the id that its key stands for today. */
  public record Entry(
      long id,
      Instant at,
      String who,
      String account,
      String action,
      @Nullable String cohort,
      @Nullable String patient,
      String detail) {}

  /**
   * The filters of a search, which returns the newest entries first. A null filter matches
   * everything.
   */
  public record Search(
      @Nullable String who,
      @Nullable Action action,
      @Nullable String cohort,
      @Nullable String patient,
      @Nullable Instant since,
      @Nullable Instant until,
      @Nullable Long before,
      int limit) {}

  private static final String SELECT =
      "select a.id, a.at, a.who, a.account, a.action, a.cohort, a.patient, a.detail, (select p.id from patient p where p.cohort = (select c.key from cohort c where c.id = a.cohort) and p.key between a.patient and a.patient order by p.key) from access_record a where ";

  /**
   * Matches the entries that involve a patient. Release 0.1.0 did not record who was in a list, so
   * its lists match everyone enrolled at the time.
   */
  private static final String HOLDS_PATIENT =
      "case when a.patient is not null then a.patient = ? when a.patients is not null then case when ? < 8 * length(a.patients) then get_bit(a.patients, ?) = 1 end else a.action like 'read-%' and a.at >= ? end";

  private final EventLog log;
  private final LogReader reader;
  private final DataSource source;

  AccessRecord(EventLog log, LogReader reader, DataSource source) {
    this.log = log;
    this.reader = reader;
    this.source = source;
  }

  @Transactional
  public void add(
      Caller caller,
      Action action,
      @Nullable String cohort,
      @Nullable Integer patient,
      String detail) {
    AccessEntity entity = entity(caller, action, cohort, detail);
    entity.patient = patient;
    persist(entity);
  }

  /** Records a read of a list or an export, with the keys of the patients in it. */
  @Transactional
  public void addList(Caller caller, Action action, Head head, BitSet patients, String detail) {
    AccessEntity entity = entity(caller, action, head.id(), detail);
    entity.patients = patients.toByteArray();
    persist(entity);
  }

  /**
   * Records a refused request. From the request's own text, it stores only the id of a cohort that
   * exists and the key of a patient.
   *
   * @param route the route's pattern, with its parameters' names rather than their values
   */
  public void addRefusal(Caller caller, @Nullable String cohort, String patient, String route) {
    String known = cohort != null && reader.positions().containsKey(cohort) ? cohort : null;
    Integer key =
        known == null
            ? null
            : reader.patient(log.head(known), patient, Sites.ALL).map(Patient::key).orElse(null);
    add(caller, Action.REFUSED, known, key, route);
  }

  private static AccessEntity entity(
      Caller caller, Action action, @Nullable String cohort, String detail) {
    AccessEntity entity = new AccessEntity();
    entity.who = caller.name();
    entity.account = caller.id();
    entity.action = Words.of(action);
    entity.cohort = cohort;
    entity.detail = detail;
    return entity;
  }

  public void add(Caller caller, Action action, String detail) {
    add(caller, action, null, null, detail);
  }

  public void ofRights(Caller by, Account account, String change) {
    String state =
        account.grant()
            + (account.disabled() ? ", disabled" : "")
            + (account.awaitsRole() ? ", no role yet" : "");
    add(
        by,
        Action.RIGHTS,
        "%s %s (%s): %s; %s"
            .formatted(Words.of(account.kind()), account.name(), account.id(), state, change));
  }

  /**
   * Searches the record. A search for a patient also finds the lists and exports that included
   * them.
   */
  public List<Entry> search(Search search) {
    StringJoiner where = new StringJoiner(" and ").add("true");
    List<Object> values = new ArrayList<>();
    BiConsumer<String, @Nullable Object> test =
        (condition, value) -> {
          if (value != null) {
            values.add(value instanceof String text && !Text.isPrintable(text, false) ? "" : value);
            where.add(condition);
          }
        };
    test.accept("a.who = ?", search.who());
    test.accept("a.action = ?", search.action() == null ? null : Words.of(search.action()));
    test.accept("a.cohort = ?", search.cohort());
    test.accept("a.at >= ?", search.since());
    test.accept("a.at < ?", search.until());
    test.accept("a.id < ?", search.before());
    if (search.patient() != null) {
      Patient patient = patient(search.cohort(), search.patient());
      where.add(HOLDS_PATIENT);
      Collections.addAll(
          values,
          patient.key(),
          patient.key(),
          patient.key(),
          patient.history().events().get(0).stamp().at());
    }
    values.add(search.limit());
    return Sql.with(
        source,
        sql ->
            sql.list(
                SELECT + where + " order by a.id desc limit ?",
                AccessRecord::entry,
                values.toArray()));
  }

  private Patient patient(@Nullable String cohort, String id) {
    if (cohort == null) {
      throw Refusal.invalid("To search for a patient, name their cohort too.");
    }
    return reader
        .patient(log.head(cohort), id, Sites.ALL)
        .orElseThrow(() -> LogReader.noSuchPatient(id));
  }

  private static Entry entry(ResultSet row) throws SQLException {
    Integer key = row.getObject(7, Integer.class);
    return new Entry(
        row.getLong(1),
        Sql.instant(row, 2),
        row.getString(3),
        row.getString(4),
        row.getString(5),
        row.getString(6),
        key == null ? null : requireNonNullElse(row.getString(9), ErasedLabel.of(key)),
        row.getString(8));
  }
}

package org.riskset.access;

import static java.util.Objects.requireNonNull;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Text;
import org.riskset.cohort.Words;
import org.riskset.log.EventLog;
import org.riskset.log.LogReader;
import org.riskset.log.Sites;

/**
 * Who read patient-level data, signed in, or changed rights. A read is recorded before it is
 * answered. The table is append-only, so it holds patients' internal keys and never their ids.
 */
@ApplicationScoped
public class AccessRecord implements PanacheRepositoryBase<AccessEntity, Long> {
  /** Their words are stored, and are part of the API. */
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
    IMPORT,
    ERASURE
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

  /** What to look for, newest first. Whatever is null matches everything. */
  public record Search(
      @Nullable String who,
      @Nullable Action action,
      @Nullable String cohort,
      @Nullable String patient,
      @Nullable Instant since,
      @Nullable Instant until,
      @Nullable Long before,
      int limit) {}

  private final EventLog log;
  private final LogReader reader;

  AccessRecord(EventLog log, LogReader reader) {
    this.log = log;
    this.reader = reader;
  }

  @Transactional
  public void add(
      Caller caller,
      Action action,
      @Nullable String cohort,
      @Nullable Integer patient,
      String detail) {
    AccessEntity entity = new AccessEntity();
    entity.who = caller.name();
    entity.account = caller.id();
    entity.action = Words.of(action);
    entity.cohort = cohort;
    entity.patient = patient;
    entity.detail = detail;
    persist(entity);
  }

  void add(Caller caller, Action action, String detail) {
    add(caller, action, null, null, detail);
  }

  void ofRights(Caller by, Account account, String change) {
    String state = account.grant() + (account.disabled() ? ", disabled" : "");
    add(
        by,
        Action.RIGHTS,
        "%s %s (%s): %s; %s"
            .formatted(Words.of(account.kind()), account.name(), account.id(), state, change));
  }

  public List<Entry> search(Search search) {
    Integer patient = null;
    if (search.patient() != null) {
      if (search.cohort() == null) {
        throw Refusal.invalid("To search for a patient, name their cohort too.");
      }
      String id = search.patient();
      patient =
          reader
              .patient(log.head(search.cohort()), id, Sites.ALL)
              .orElseThrow(() -> LogReader.noSuchPatient(id))
              .key();
    }
    List<Entry> entries = new ArrayList<>();
    for (AccessEntity e : matching(search, patient)) {
      String id =
          e.cohort == null || e.patient == null ? null : reader.id(log.head(e.cohort), e.patient);
      entries.add(
          new Entry(
              requireNonNull(e.id), e.at, e.who, e.account, e.action, e.cohort, id, e.detail));
    }
    return entries;
  }

  @Transactional
  List<AccessEntity> matching(Search search, @Nullable Integer patient) {
    StringJoiner where = new StringJoiner(" and ").add("1 = 1");
    List<Object> values = new ArrayList<>();
    BiConsumer<String, @Nullable Object> test =
        (condition, value) -> {
          if (value != null) {
            values.add(value instanceof String text && !Text.isPrintable(text, false) ? "" : value);
            where.add(condition + " ?" + values.size());
          }
        };
    test.accept("who =", search.who());
    test.accept("action =", search.action() == null ? null : Words.of(search.action()));
    test.accept("cohort =", search.cohort());
    test.accept("patient =", patient);
    test.accept("at >=", search.since());
    test.accept("at <", search.until());
    test.accept("id <", search.before());
    return find(where.toString(), Sort.descending("id"), values.toArray())
        .page(0, search.limit())
        .list();
  }
}

package org.riskset.report.definition;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.persistence.LockModeType;
import jakarta.transaction.Transactional;
import java.time.Instant;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.riskset.access.Caller;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.rules.DefinitionRules;
import org.riskset.log.store.Head;

/** Stores report definitions. A caller cannot find a report that covers sites beyond their own. */
@ApplicationScoped
public class Reports implements PanacheRepositoryBase<ReportEntity, Integer> {
  private static final int MOST = 100;

  /**
   * A stored report, with the number of its last edition and the next due time in the cohort's time
   * zone.
   */
  public record Filed(int key, Report report, int editions, @Nullable LocalDateTime nextDue) {
    public Optional<Instant> due(Head head) {
      return Optional.ofNullable(nextDue)
          .map(time -> time.atZone(head.definition().timeZone()).toInstant());
    }
  }

  @Transactional
  public List<Filed> all(Caller caller, Head head) {
    return list("cohort", Sort.by("id"), head.id()).stream()
        .map(entity -> entity.filed(head))
        .filter(filed -> filed.report().isOpenTo(caller))
        .toList();
  }

  @Transactional
  public Filed named(Caller caller, Head head, String id) {
    return entity(caller, head, id, LockModeType.NONE).filed(head);
  }

  @Transactional
  public ReportEntity withKey(int key) {
    return findById(key);
  }

  private ReportEntity entity(Caller caller, Head head, String id, LockModeType lock) {
    return find("cohort = ?1 and id = ?2", head.id(), DefinitionRules.isId(id) ? id : "")
        .withLock(lock)
        .firstResultOptional()
        .filter(entity -> entity.filed(head).report().isOpenTo(caller))
        .orElseThrow(() -> Refusal.notFound("This cohort has no report %s.", quote(id)));
  }

  @Transactional
  @CanIgnoreReturnValue
  public Filed define(Caller caller, Head head, Report report) {
    report.check(head.definition());
    if (!report.isOpenTo(caller)) {
      throw new Refusal(
          Refusal.Kind.FORBIDDEN,
          Message.of(
              "Your reports can cover only your own sites: %s.",
              String.join(", ", caller.sites().names())));
    }
    if (count("cohort", head.id()) >= MOST) {
      throw Refusal.tooLarge("A cohort has at most %s reports.", MOST);
    }
    int added =
        getEntityManager()
            .createNativeQuery(
                "insert into report (cohort, id, definition, editions) values (?1, ?2, ?3, 0) on conflict do nothing")
            .setParameter(1, head.id())
            .setParameter(2, report.id())
            .setParameter(3, report.json().toString())
            .executeUpdate();
    if (added == 0) {
      throw Refusal.conflict(
          "There is already a report %s. Choose another id.", quote(report.id()));
    }
    ReportEntity entity = entity(caller, head, report.id(), LockModeType.NONE);
    entity.dueAfter(report.schedule(), now(head));
    return entity.filed(head);
  }

  /** Changes a report. Editions that are already issued do not change. */
  @Transactional
  @CanIgnoreReturnValue
  public Filed amend(Caller caller, Head head, String id, UnaryOperator<Report> change) {
    ReportEntity entity = entity(caller, head, id, LockModeType.PESSIMISTIC_WRITE);
    Report before = entity.filed(head).report();
    Report after = change.apply(before);
    after.check(head.definition());
    if (!after.id().equals(id) || !after.sites().equals(before.sites())) {
      throw Refusal.invalid("A report's id and sites cannot change. Define another report.");
    }
    entity.definition = after.json().toString();
    if (!Objects.equals(after.schedule(), before.schedule())) {
      entity.dueAfter(after.schedule(), now(head));
    }
    return entity.filed(head);
  }

  @Transactional
  public void remove(Caller caller, Head head, String id) {
    ReportEntity entity = entity(caller, head, id, LockModeType.PESSIMISTIC_WRITE);
    if (entity.editions > 0) {
      throw Refusal.conflict(
          "Its editions are kept, so this report cannot be deleted. To stop it, remove its schedule.");
    }
    delete(entity);
  }

  private static LocalDateTime now(Head head) {
    return LocalDateTime.now(head.definition().timeZone());
  }

  /** Returns the ids of the reports that have a schedule, by cohort. */
  @Transactional
  public Map<String, List<String>> scheduled() {
    return list("nextDue is not null").stream()
        .collect(
            Collectors.groupingBy(
                entity -> entity.cohort,
                Collectors.mapping(entity -> entity.id, Collectors.toList())));
  }

  /**
   * Takes the next edition's number, and advances the schedule if that edition is the scheduled
   * one. Returns false if someone else has done either since the report was read. The lock is held
   * until the caller commits.
   */
  @Transactional(Transactional.TxType.MANDATORY)
  public boolean claim(Filed read, Head head, boolean scheduled) {
    ReportEntity entity = findById(read.key(), LockModeType.PESSIMISTIC_WRITE);
    if (entity == null || !entity.filed(head).equals(read)) {
      return false;
    }
    entity.editions++;
    if (scheduled) {
      entity.dueAfter(read.report().schedule(), requireNonNull(read.nextDue()));
    }
    return true;
  }
}

package org.riskset.report.issue;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.List;
import org.riskset.base.Refusal;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Head;
import org.riskset.report.definition.Reports;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.EditionEntity;
import org.riskset.report.edition.EditionJson;
import org.riskset.report.institution.Institutions;
import org.riskset.report.notice.EditionNotices;

/** Stores editions, unmasked. */
@ApplicationScoped
class EditionStore implements PanacheRepositoryBase<EditionEntity, Integer> {
  private final Reports reports;
  private final EditionNotices notices;
  private final LogReader reader;
  private final Institutions institutions;

  EditionStore(
      Reports reports, EditionNotices notices, LogReader reader, Institutions institutions) {
    this.institutions = institutions;
    this.reports = reports;
    this.notices = notices;
    this.reader = reader;
  }

  /**
   * Commits the edition, its number, the advanced schedule and its notices together. Returns false
   * if another edition was issued first.
   */
  @Transactional
  boolean add(Reports.Filed filed, Edition edition) {
    Edition.Issue issue = edition.issue();
    if (!reports.claim(filed, edition.head(), issue.due() != null)) {
      return false;
    }
    EditionEntity entity = new EditionEntity();
    entity.report = filed.key();
    entity.number = issue.edition();
    entity.position = issue.position();
    entity.issuedAt = issue.issuedAt();
    entity.issuedBy = issue.issuedBy();
    entity.due = issue.due();
    entity.content = EditionJson.write(edition).toString();
    persist(entity);
    notices.queue(filed, issue.edition());
    return true;
  }

  Edition read(Reports.Filed filed, Head head, int number) {
    EditionEntity e = entity(filed, number);
    return EditionJson.read(
        new Edition.Issue(e.number, e.position, e.issuedAt, e.issuedBy, e.due),
        e.format,
        e.content,
        reader.asOf(head, e.position),
        institutions::withKey);
  }

  @Transactional
  EditionEntity entity(Reports.Filed filed, int number) {
    return find("report = ?1 and number = ?2", filed.key(), number)
        .firstResultOptional()
        .orElseThrow(
            () ->
                Refusal.notFound(
                    "There is no such edition. This report has %s.", filed.editions()));
  }

  /** Lists a report's editions, newest first. */
  @Transactional
  List<Edition.Issue> issues(Reports.Filed filed) {
    return getEntityManager()
        .createQuery(
            "select number, position, issuedAt, issuedBy, due from EditionEntity where report = ?1 order by number desc",
            Edition.Issue.class)
        .setParameter(1, filed.key())
        .getResultList();
  }
}

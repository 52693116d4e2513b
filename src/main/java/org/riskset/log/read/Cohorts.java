package org.riskset.log.read;

import io.quarkus.hibernate.orm.panache.PanacheRepositoryBase;
import io.quarkus.panache.common.Sort;
import jakarta.enterprise.context.ApplicationScoped;
import jakarta.transaction.Transactional;
import java.util.List;
import javax.sql.DataSource;
import org.riskset.db.Sql;
import org.riskset.log.store.Head;
import org.riskset.log.store.Import;

/** The cohorts that exist. */
@ApplicationScoped
public class Cohorts implements PanacheRepositoryBase<CohortEntity, Integer> {
  /** A cohort's latest log position, and the number of patients who then had a live entry. */
  public record Size(String id, long position, int patients) {}

  private final DataSource source;

  Cohorts(DataSource source) {
    this.source = source;
  }

  @Transactional
  public List<Size> sizes() {
    return listAll(Sort.by("id")).stream().map(Cohorts::size).toList();
  }

  @Transactional
  public Size size(String id) {
    return find("id", id)
        .firstResultOptional()
        .map(Cohorts::size)
        .orElseThrow(() -> Head.noSuchCohort(id));
  }

  /** A cohort's imports, in order. */
  public List<Import> imports(Head head) {
    return Sql.with(source, sql -> Import.all(sql, head));
  }

  private static Size size(CohortEntity cohort) {
    return new Size(cohort.id, cohort.position, cohort.enrolled);
  }
}

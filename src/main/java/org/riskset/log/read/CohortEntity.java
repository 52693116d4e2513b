package org.riskset.log.read;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import org.hibernate.annotations.Immutable;

/** A cohort's head row, for reading. Only an append writes it. */
@Entity
@Immutable
@Table(name = "cohort")
class CohortEntity extends PanacheEntityBase {
  @Id int key;
  String id = "";
  long position;
  int enrolled;
}

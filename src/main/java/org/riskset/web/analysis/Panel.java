package org.riskset.web.analysis;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import java.util.UUID;

/** An analysis that is pinned to a dashboard. */
@Entity
@Table(name = "panel")
class Panel extends PanacheEntityBase {
  @Id String id = UUID.randomUUID().toString();
  String cohort = "";
  String title = "";
  String question = "";

  @Column(name = "added_at")
  Instant addedAt = Instant.now();
}

package org.riskset.report.edition;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A row of {@code edition}. */
@Entity
@Immutable
@Table(name = "edition")
class EditionEntity extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  int key;

  int report;
  int number;
  long position;

  @Column(name = "issued_at")
  Instant issuedAt = Instant.EPOCH;

  @Column(name = "issued_by")
  String issuedBy = "";

  @Nullable String due;
  int format = EditionJson.FORMAT;
  String content = "";
}

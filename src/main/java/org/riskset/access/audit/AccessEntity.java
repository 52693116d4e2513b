package org.riskset.access.audit;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.hibernate.annotations.Immutable;
import org.jspecify.annotations.Nullable;

/** A row of {@code access_record}. */
@Entity
@Immutable
@Table(name = "access_record")
class AccessEntity extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  @Nullable Long id;

  Instant at = Instant.now();
  String who = "";
  String account = "";
  String action = "";
  @Nullable String cohort;
  @Nullable Integer patient;
  byte @Nullable [] patients;
  String detail = "";
}

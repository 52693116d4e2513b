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
public class EditionEntity extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  int key;

  public int report;
  public int number;
  public long position;

  @Column(name = "issued_at")
  public Instant issuedAt = Instant.EPOCH;

  @Column(name = "issued_by")
  public String issuedBy = "";

  public @Nullable String due;
  public int format = EditionJson.FORMAT;
  public String content = "";
}

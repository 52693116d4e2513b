package org.riskset.notice;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A row of {@code notice}. */
@Entity
@Table(name = "notice")
class NoticeEntity extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  int key;

  String topic = "";
  int subject;
  int number;
  String recipient = "";
  int attempts;

  @Column(name = "next_at")
  @Nullable Instant nextAt;

  @Column(name = "sent_at")
  @Nullable Instant sentAt;

  @Nullable String failure;
}

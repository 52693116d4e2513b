package org.riskset.report.definition;

import io.quarkus.hibernate.orm.panache.PanacheEntityBase;
import jakarta.persistence.Column;
import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.Table;
import java.time.LocalDateTime;
import org.jspecify.annotations.Nullable;
import org.riskset.json.Json;
import org.riskset.log.store.Head;
import org.riskset.log.store.Sites;
import org.riskset.schedule.Schedule;

/** A row of {@code report}. */
@Entity
@Table(name = "report")
public class ReportEntity extends PanacheEntityBase {
  @Id
  @GeneratedValue(strategy = GenerationType.IDENTITY)
  int key;

  public String cohort = "";
  String id = "";
  String definition = "";
  int editions;

  @Column(name = "next_due")
  @Nullable String nextDue;

  public Reports.Filed filed(Head head) {
    return new Reports.Filed(
        key,
        Report.read(Json.parse(definition), head.definition(), Sites.ALL),
        editions,
        nextDue == null ? null : LocalDateTime.parse(nextDue));
  }

  void dueAfter(@Nullable Schedule schedule, LocalDateTime time) {
    nextDue = schedule == null ? null : schedule.after(time).toString();
  }
}

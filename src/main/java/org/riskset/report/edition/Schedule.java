package org.riskset.report.edition;

import static org.riskset.cohort.Message.quote;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.NoSuchElementException;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Text;

/**
 * Times on a wall clock, in cron's five fields. They are worked out with no time zone, so the hour
 * that summer time repeats is due once, and the hour that it skips is due an hour later.
 */
public record Schedule(String cron) {
  private static final CronParser PARSER =
      new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));

  /** Refuses one that cannot be read, or that never comes. */
  public static Schedule parse(String text) {
    Text.checkLine("schedule", text);
    Schedule schedule = new Schedule(text.strip().replaceAll("\\s+", " "));
    try {
      var unused = schedule.after(LocalDateTime.of(2000, 1, 1, 0, 0));
      return schedule;
    } catch (IllegalArgumentException | NoSuchElementException | DateTimeException unreadable) {
      throw Refusal.invalid(
          "schedule: %s names no time. Give minute, hour, day, month and weekday, such as 0 7 * * MON.",
          quote(text));
    }
  }

  public LocalDateTime after(LocalDateTime time) {
    return ExecutionTime.forCron(PARSER.parse(cron).validate())
        .nextExecution(time.withNano(0).atZone(ZoneOffset.UTC))
        .orElseThrow()
        .toLocalDateTime();
  }
}

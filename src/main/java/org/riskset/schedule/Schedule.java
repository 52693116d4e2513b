package org.riskset.schedule;

import static org.riskset.base.Message.quote;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.NoSuchElementException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Text;

/**
 * A schedule of local times, in cron's five fields. Times are computed without a time zone. So when
 * summer time repeats an hour, a time in it is due once; when it skips an hour, a time in it is due
 * an hour later.
 */
public record Schedule(String cron) {
  private static final CronParser PARSER =
      new CronParser(CronDefinitionBuilder.instanceDefinitionFor(CronType.UNIX));

  /** Matches a weekday of the month, such as MON#1 for the first Monday. */
  private static final Pattern NTH_WEEKDAY = Pattern.compile("(\\S+ \\S+ \\* \\S+ \\w+)#([1-4])");

  /** Parses a schedule, and refuses one that is malformed or is never due. */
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
    Matcher nth = NTH_WEEKDAY.matcher(cron);
    if (!nth.matches()) {
      return next(cron, time);
    }
    LocalDateTime next = next(nth.group(1), time);
    while ((next.getDayOfMonth() + 6) / 7 != Integer.parseInt(nth.group(2))) {
      next = next(nth.group(1), next.with(LocalTime.MAX));
    }
    return next;
  }

  /** Returns the first due time after an instant, also within an hour that summer time repeats. */
  public Instant after(Instant instant, ZoneId zone) {
    ZonedDateTime next = after(LocalDateTime.ofInstant(instant, zone)).atZone(zone);
    return (next.toInstant().isAfter(instant) ? next : next.withLaterOffsetAtOverlap()).toInstant();
  }

  /** Returns the lengths of time between due times, in minutes, without regard to summer time. */
  public LongSummaryStatistics gaps() {
    LongSummaryStatistics minutes = new LongSummaryStatistics();
    LocalDateTime first = after(LocalDateTime.of(1999, 12, 31, 23, 59));
    LocalDateTime time = first;
    // Every due day has the same times, so after the first day only the gaps between days are new.
    LocalTime lastOfDay = null;
    while (minutes.getCount() == 0 || time.isBefore(first.plusYears(1))) {
      LocalDateTime next = after(time);
      minutes.accept(Duration.between(time, next).toMinutes());
      if (lastOfDay == null && next.toLocalDate().isAfter(time.toLocalDate())) {
        lastOfDay = time.toLocalTime();
      }
      time = lastOfDay == null ? next : next.with(lastOfDay);
    }
    return minutes;
  }

  private static LocalDateTime next(String cron, LocalDateTime time) {
    // The library reads SUN as 7, so it would take a range that starts at SUN to run backwards.
    return ExecutionTime.forCron(PARSER.parse(cron.replaceAll("(?i)SUN-", "0-")).validate())
        .nextExecution(time.withNano(0).atZone(ZoneOffset.UTC))
        .orElseThrow()
        .toLocalDateTime();
  }

  public List<LocalDateTime> nextTimes(LocalDateTime time, int count) {
    return Stream.iterate(after(time), this::after).limit(count).toList();
  }

  /** Returns warnings about effects that the author of a report may not intend. */
  public List<Message> warnings() {
    List<Message> warnings = new ArrayList<>();
    List<LocalDateTime> first = nextTimes(LocalDateTime.of(1999, 12, 31, 23, 59), 2);
    if (Duration.between(first.get(0), first.get(1)).toMinutes() < 60) {
      warnings.add(
          Message.of(
              "This issues more than one edition an hour. For one, give a single minute, as in 0 7 * * MON."));
    }
    warnings.addAll(warningsOfDays());
    return warnings;
  }

  /** Returns the warnings that hold however often the work may be done. */
  public List<Message> warningsOfDays() {
    String[] fields = cron.split(" ", -1);
    return fields[2].startsWith("*") || fields[4].startsWith("*")
        ? List.of()
        : List.of(
            Message.of(
                "With both a day of the month and a weekday, it is due on each day that is either. For the month's first Monday, write 0 7 * * MON#1."));
  }
}

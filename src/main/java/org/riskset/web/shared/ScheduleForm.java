package org.riskset.web.shared;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.language.Language;
import org.riskset.schedule.Schedule;
import org.riskset.web.shared.Field.Choice;

/**
 * The fields that edit a schedule: simple choices where possible, and otherwise a cron expression.
 */
public final class ScheduleForm {
  private static final List<String> WEEKDAYS =
      List.of("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN");
  private static final List<String> WEEKS =
      List.of("first week", "second week", "third week", "fourth week");
  private static final String QUARTERS = "1,4,7,10";
  private static final int TIMES_SHOWN = 5;

  /** The last day that every month has. */
  private static final int LAST_DAY = 28;

  private static final Pattern CHOSEN =
      Pattern.compile(
          "(?<minute>\\d\\d?) (?<hour>\\d\\d?) (?:\\* \\* (?:\\*|(?<weekday>%s)(?:#(?<week>[1-4]))?)|(?<day>1?\\d|2[0-8]) (?<months>\\*|%s) \\*)"
              .formatted(String.join("|", WEEKDAYS), QUARTERS));

  private static final String QUARTER_HOURS = "*/15 * * * *";
  private static final String HOURS = "0 * * * *";

  /** What is scheduled. Only a feed is offered more than one time a day. */
  public enum Use {
    REPORT,
    FEED
  }

  private enum Frequency {
    NEVER,
    QUARTER_HOURLY,
    HOURLY,
    DAILY,
    WEEKLY,
    MONTHLY,
    MONTHLY_BY_WEEKDAY,
    QUARTERLY,
    CRON
  }

  private final Use use;
  private final Form form;
  private final Language language;
  private final ZoneId zone;

  public ScheduleForm(Use use, Form form, Language language, ZoneId zone) {
    this.use = use;
    this.form = form;
    this.language = language;
    this.zone = zone;
  }

  public void fill(@Nullable Schedule schedule) {
    String cron = schedule == null ? "" : schedule.cron();
    Matcher chosen = CHOSEN.matcher(cron);
    form.set("cron", cron);
    form.set("time", "07:00");
    form.set("frequency", Words.of(cron.isEmpty() ? Frequency.NEVER : Frequency.CRON));
    if (chosen.matches()) {
      form.set(
          "time",
          LocalTime.of(
                  Integer.parseInt(chosen.group("hour")), Integer.parseInt(chosen.group("minute")))
              .toString());
      Stream.of("weekday", "week", "day")
          .forEach(part -> form.set(part, requireNonNullElse(chosen.group(part), "")));
      form.set("frequency", Words.of(frequencyOf(chosen)));
    } else if (use == Use.FEED && List.of(HOURS, QUARTER_HOURS).contains(cron)) {
      form.set(
          "frequency", Words.of(cron.equals(HOURS) ? Frequency.HOURLY : Frequency.QUARTER_HOURLY));
    }
  }

  private static Frequency frequencyOf(Matcher chosen) {
    if (chosen.group("day") != null) {
      return chosen.group("months").equals("*") ? Frequency.MONTHLY : Frequency.QUARTERLY;
    }
    if (chosen.group("weekday") != null) {
      return chosen.group("week") == null ? Frequency.WEEKLY : Frequency.MONTHLY_BY_WEEKDAY;
    }
    return Frequency.DAILY;
  }

  /** Says a schedule as its fields do, such as "Weekly · Monday · 07:00". */
  public static String inWords(Use use, @Nullable Schedule schedule, Language language) {
    Form form = new Form(Map.of(), language);
    ScheduleForm fields = new ScheduleForm(use, form, language, ZoneOffset.UTC);
    fields.fill(schedule);
    if (fields.chosen() == Frequency.CRON) {
      return "Cron " + form.text("cron");
    }
    return Stream.of(
            language.word(form.text("frequency")),
            form.has("week")
                ? language.word(WEEKS.get(Integer.parseInt(form.text("week")) - 1))
                : "",
            language.word(form.text("weekday")),
            form.has("day") ? language.say(Message.of("Day %s", form.text("day"))) : "",
            CHOSEN.matcher(form.text("cron")).matches() ? form.text("time") : "")
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(" · "));
  }

  public String use() {
    return Words.of(use);
  }

  public Field frequency() {
    List<String> offered =
        Stream.of(Frequency.values())
            .filter(
                each ->
                    use == Use.FEED
                        || (each != Frequency.HOURLY && each != Frequency.QUARTER_HOURLY))
            .map(Words::of)
            .toList();
    return select(
        "frequency",
        use == Use.FEED ? Message.of("Run it") : Message.of("Issue it"),
        Choice.words(language, offered));
  }

  public Field weekday() {
    return select("weekday", Message.of("Day of the week"), Choice.words(language, WEEKDAYS));
  }

  public Field week() {
    return select(
        "week",
        Message.of("Which of the month"),
        IntStream.range(0, WEEKS.size())
            .mapToObj(i -> new Choice("" + (i + 1), language.word(WEEKS.get(i))))
            .toList());
  }

  public Field day() {
    return select(
        "day",
        Message.of("Day of the month"),
        IntStream.rangeClosed(1, LAST_DAY).mapToObj(day -> Choice.of("" + day)).toList());
  }

  private Field select(String name, Message label, List<Choice> choices) {
    return form.field(name, language.say(label)).as("select", choices);
  }

  private Frequency chosen() {
    return Words.find(Frequency.class, form.text("frequency")).orElse(Frequency.NEVER);
  }

  /**
   * Reads the schedule. Returns null if there is none, or if it has an error, which the form then
   * lists. A new schedule with warnings counts as an error until the user saves it a second time.
   */
  public @Nullable Schedule read(@Nullable Schedule before) {
    Schedule schedule =
        chosen() == Frequency.NEVER
            ? null
            : form.attempt(chosen() == Frequency.CRON ? "cron" : "time", this::parse);
    if (schedule != null
        && !schedule.equals(before)
        && !warningsOf(schedule).isEmpty()
        && !form.text("confirmed").equals(schedule.cron())) {
      form.set("confirmed", schedule.cron());
      form.fault(
          "cron",
          Message.of(
              "Nothing is saved yet. Read the warning and the next times, then save again if you mean them."));
    }
    return schedule;
  }

  private Schedule parse() {
    if (chosen() == Frequency.CRON) {
      return Schedule.parse(form.text("cron"));
    }
    if (chosen() == Frequency.HOURLY || chosen() == Frequency.QUARTER_HOURLY) {
      return Schedule.parse(chosen() == Frequency.HOURLY ? HOURS : QUARTER_HOURS);
    }
    if (!form.text("time").matches("([01]\\d|2[0-3]):[0-5]\\d")) {
      throw Refusal.invalid("Give the time of day, such as 07:00.");
    }
    LocalTime time = LocalTime.parse(form.text("time"));
    String days =
        switch (chosen()) {
          case WEEKLY -> "* * " + form.text("weekday");
          case MONTHLY -> form.text("day") + " * *";
          case MONTHLY_BY_WEEKDAY -> "* * " + form.text("weekday") + "#" + form.text("week");
          case QUARTERLY -> form.text("day") + " " + QUARTERS + " *";
          default -> "* * *";
        };
    return Schedule.parse(time.getMinute() + " " + time.getHour() + " " + days);
  }

  /** Returns the schedule that the fields now describe, whether or not it is saved. */
  private Optional<Schedule> typed() {
    try {
      return chosen() == Frequency.NEVER ? Optional.empty() : Optional.of(parse());
    } catch (Refusal unfinished) {
      return Optional.empty();
    }
  }

  private List<Message> warningsOf(Schedule schedule) {
    return use == Use.FEED ? schedule.warningsOfDays() : schedule.warnings();
  }

  public List<String> warnings() {
    return typed().stream()
        .flatMap(schedule -> warningsOf(schedule).stream())
        .map(language::say)
        .toList();
  }

  public List<String> nextTimes() {
    return typed().stream()
        .flatMap(schedule -> schedule.nextTimes(LocalDateTime.now(zone), TIMES_SHOWN).stream())
        .map(
            time ->
                language.word(WEEKDAYS.get(time.getDayOfWeek().getValue() - 1))
                    + ", "
                    + language.instant(time.atZone(zone).toInstant(), zone))
        .toList();
  }
}

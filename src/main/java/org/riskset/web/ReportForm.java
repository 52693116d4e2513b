package org.riskset.web;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalTime;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Catalogue;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Words;
import org.riskset.language.Language;
import org.riskset.report.edition.Report;
import org.riskset.report.edition.Schedule;
import org.riskset.report.edition.Section;
import org.riskset.web.Field.Choice;

/**
 * A report as a form. Its schedule is chosen in words where it can be, and otherwise written in
 * cron's form.
 */
public final class ReportForm {
  private static final List<String> WEEKDAYS =
      List.of("MON", "TUE", "WED", "THU", "FRI", "SAT", "SUN");
  private static final String QUARTERS = "1,4,7,10";

  /** Every month has these days. */
  private static final int LAST_DAY = 28;

  private static final Pattern CHOSEN =
      Pattern.compile(
          "(\\d\\d?) (\\d\\d?) (?:\\* \\* (\\*|"
              + String.join("|", WEEKDAYS)
              + ")|(1?\\d|2[0-8]) (\\*|"
              + QUARTERS
              + ") \\*)");

  private enum Frequency {
    NEVER,
    DAILY,
    WEEKLY,
    MONTHLY,
    QUARTERLY,
    CRON
  }

  private final Form form;
  private final Language language;

  ReportForm(Form form, Language language) {
    this.form = form;
    this.language = language;
  }

  void fill(Report report) {
    form.set("revision", report.revision());
    form.set("title", report.title());
    form.set("language", report.language().code());
    form.set("recipients", String.join("\n", report.recipients()));
    fill(report.sections());
    String cron = report.schedule() == null ? "" : report.schedule().cron();
    Matcher chosen = CHOSEN.matcher(cron);
    Frequency frequency = cron.isEmpty() ? Frequency.NEVER : Frequency.CRON;
    form.set("cron", cron);
    form.set("time", "07:00");
    if (chosen.matches()) {
      form.set(
          "time",
          LocalTime.of(Integer.parseInt(chosen.group(2)), Integer.parseInt(chosen.group(1)))
              .toString());
      form.set("weekday", requireNonNullElse(chosen.group(3), ""));
      form.set("day", requireNonNullElse(chosen.group(4), ""));
      frequency =
          chosen.group(3) != null
              ? (chosen.group(3).equals("*") ? Frequency.DAILY : Frequency.WEEKLY)
              : chosen.group(5).equals("*") ? Frequency.MONTHLY : Frequency.QUARTERLY;
    }
    form.set("frequency", Words.of(frequency));
  }

  private void fill(List<Section> sections) {
    form.set("sections", "" + sections.size());
    for (int index = 0; index < sections.size(); index++) {
      form.set("section" + index, sections.get(index).title());
      form.set("section" + index + "analysis", sections.get(index).analysis());
      form.set("section" + index + "show", sections.get(index).show());
    }
  }

  /** The prefixes of each section's fields. */
  public List<String> rows() {
    return IntStream.range(
            0,
            form.text("sections").matches("\\d{1,2}") ? Integer.parseInt(form.text("sections")) : 0)
        .mapToObj(index -> "section" + index)
        .toList();
  }

  /** Moves a section up or takes it out, if that is what was pressed. Nothing is saved. */
  boolean rearrange() {
    List<Section> sections = new ArrayList<>(sections());
    int up = rows().indexOf(form.text("up"));
    int out = rows().indexOf(form.text("out"));
    if (up > 0) {
      Collections.swap(sections, up, up - 1);
    } else if (out >= 0) {
      sections.remove(out);
    }
    fill(sections);
    return up > 0 || out >= 0;
  }

  private List<Section> sections() {
    return rows().stream()
        .map(
            row -> new Section(form.text(row), form.text(row + "analysis"), form.all(row + "show")))
        .toList();
  }

  /** No choices, if what is typed names no analysis. */
  public Field show(String row) {
    List<Choice> parts =
        Catalogue.ALL.stream()
            .filter(entry -> entry.name().equals(form.text(row + "analysis").split("\\?", 2)[0]))
            .flatMap(entry -> Section.parts(entry).entrySet().stream())
            .map(part -> new Choice(part.getKey(), language.say(part.getValue())))
            .toList();
    return form.field(row + "show", language.say(Message.of("Print only"))).as("checks", parts);
  }

  public Field language() {
    return form.field("language", language.say(Message.of("Language")))
        .as("select", List.of(new Choice("en", "English"), new Choice("pt", "Português")));
  }

  public Field frequency() {
    return select("frequency", Message.of("Issue it"), Words.all(Frequency.class));
  }

  public Field weekday() {
    return select("weekday", Message.of("Day of the week"), WEEKDAYS);
  }

  public Field day() {
    return select(
        "day",
        Message.of("Day of the month"),
        IntStream.rangeClosed(1, LAST_DAY).mapToObj(Integer::toString).toList());
  }

  private Field select(String name, Message label, List<String> words) {
    return form.field(name, language.say(label)).as("select", Choice.words(language, words));
  }

  /** Null if the schedule has a fault, which the form then lists. */
  @Nullable Report read(Report before) {
    Frequency frequency =
        Words.find(Frequency.class, form.text("frequency")).orElse(Frequency.NEVER);
    Schedule schedule =
        frequency == Frequency.NEVER
            ? null
            : form.attempt(
                frequency == Frequency.CRON ? "cron" : "time",
                () -> Schedule.parse(cron(frequency)));
    List<String> recipients =
        Pattern.compile("[\\s,;]+")
            .splitAsStream(form.text("recipients"))
            .filter(address -> !address.isEmpty())
            .distinct()
            .toList();
    return form.hasErrors()
        ? null
        : new Report(
            before.id(),
            form.text("title"),
            Words.find(Language.class, form.text("language")).orElse(Language.EN),
            schedule,
            recipients,
            before.sites(),
            sections());
  }

  private String cron(Frequency frequency) {
    if (frequency == Frequency.CRON) {
      return form.text("cron");
    }
    if (!form.text("time").matches("([01]\\d|2[0-3]):[0-5]\\d")) {
      throw Refusal.invalid("Give the time of day, such as 07:00.");
    }
    LocalTime time = LocalTime.parse(form.text("time"));
    return time.getMinute()
        + " "
        + time.getHour()
        + " "
        + switch (frequency) {
          case WEEKLY -> "* * " + form.text("weekday");
          case MONTHLY -> form.text("day") + " * *";
          case QUARTERLY -> form.text("day") + " " + QUARTERS + " *";
          default -> "* * *";
        };
  }
}

package org.riskset.web.report;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.engine.Catalogue;
import org.riskset.language.Language;
import org.riskset.report.definition.Report;
import org.riskset.report.definition.Section;
import org.riskset.schedule.Schedule;
import org.riskset.web.shared.Field;
import org.riskset.web.shared.Field.Choice;
import org.riskset.web.shared.Form;
import org.riskset.web.shared.ScheduleForm;

/** The form that edits a report. */
public final class ReportForm {

  private final Form form;
  private final Language language;

  private final ScheduleForm schedule;

  ReportForm(Form form, Language language, ZoneId zone) {
    this.schedule = new ScheduleForm(ScheduleForm.Use.REPORT, form, language, zone);
    this.form = form;
    this.language = language;
  }

  void fill(Report report) {
    form.set("revision", report.revision());
    form.set("title", report.title());
    form.set("language", report.language().code());
    form.set("recipients", String.join("\n", report.recipients()));
    fill(report.sections());
    schedule.fill(report.schedule());
  }

  private void fill(List<Section> sections) {
    form.set("sections", "" + sections.size());
    for (int index = 0; index < sections.size(); index++) {
      form.set("section" + index, sections.get(index).title());
      form.set("section" + index + "analysis", sections.get(index).analysis());
      form.set("section" + index + "show", sections.get(index).show());
      form.set("section" + index + "text", sections.get(index).text());
    }
  }

  /** Returns the prefix of each section's field names. */
  public List<String> rows() {
    return IntStream.range(
            0,
            form.text("sections").matches("\\d{1,2}") ? Integer.parseInt(form.text("sections")) : 0)
        .mapToObj(index -> "section" + index)
        .toList();
  }

  /**
   * Moves a section up, removes it, or adds a section of text after it, and returns whether the
   * user pressed such a button. It saves nothing.
   */
  boolean rearrange() {
    List<Section> sections = new ArrayList<>(sections());
    int up = rows().indexOf(form.text("up"));
    int out = rows().indexOf(form.text("out"));
    int after = rows().indexOf(form.text("more"));
    if (up > 0) {
      Collections.swap(sections, up, up - 1);
    } else if (out >= 0) {
      sections.remove(out);
    } else if (after >= 0) {
      sections.add(after + 1, new Section("", "", List.of()));
    }
    fill(sections);
    return up > 0 || out >= 0 || after >= 0;
  }

  private List<Section> sections() {
    return rows().stream()
        .map(
            row ->
                new Section(
                    form.text(row),
                    form.text(row + "analysis"),
                    form.all(row + "show"),
                    form.raw(row + "text")))
        .toList();
  }

  /**
   * Returns the checkboxes for a section's parts. There are none if the typed text names no
   * analysis.
   */
  public Field show(String row) {
    List<Choice> parts =
        Catalogue.ALL.stream()
            .filter(entry -> entry.name().equals(form.text(row + "analysis").split("\\?", 2)[0]))
            .flatMap(entry -> Section.parts(entry).entrySet().stream())
            .map(part -> new Choice(part.getKey(), language.say(part.getValue())))
            .toList();
    return form.field(row + "show", language.say(Message.of("Print only"))).as("checks", parts);
  }

  public Field text(String row) {
    return form.field(row + "text", language.say(Message.of("Your text"))).as("textarea");
  }

  public Field language() {
    return form.field("language", language.say(Message.of("Language")))
        .as(
            "select",
            Language.ALL.stream().map(each -> new Choice(each.code(), each.name())).toList());
  }

  public ScheduleForm schedule() {
    return schedule;
  }

  /** Reads the report. Returns null if the schedule has an error, which the form then lists. */
  @Nullable Report read(Report before) {
    Schedule chosen = schedule.read(before.schedule());
    return form.hasErrors()
        ? null
        : new Report(
            before.id(),
            form.text("title"),
            Language.find(form.text("language")).orElse(Language.EN),
            chosen,
            form.items("recipients"),
            before.sites(),
            sections());
  }
}

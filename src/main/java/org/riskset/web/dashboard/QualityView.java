package org.riskset.web.dashboard;

import static java.util.Objects.requireNonNullElse;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.dashboard.board.Filters;
import org.riskset.dashboard.board.Inquiry;
import org.riskset.language.Language;
import org.riskset.ward.DataQuality;
import org.riskset.ward.SiteQuality;

/**
 * The table of data quality. It has no column for what the cohort cannot have.
 *
 * @param rows the total, unless there is just one site, and then each site
 */
public record QualityView(boolean deadlines, boolean delays, List<Row> rows) {
  private static final int MOST_FIELDS = 3;

  /** A site's figures as text. */
  public record Row(
      String site,
      String patients,
      String incomplete,
      String overdue,
      String median,
      String slowest) {}

  static PanelView.Body of(
      DataQuality quality, Inquiry inquiry, LocalDate day, List<String> scope) {
    Language language = inquiry.language();
    if (!DataQuality.allows(inquiry.caller())) {
      return PanelView.Body.text(
          language.say(
              Message.of(
                  "Only staff and analysts see data quality, because its counts are often small.")));
    }
    Filters filters = inquiry.filters();
    Definition definition = inquiry.snapshot().definition();
    DataQuality.Counts counts =
        quality.of(
            inquiry.caller(),
            inquiry.snapshot(),
            new DataQuality.Scope(
                filters.conditions(),
                requireNonNullElse(filters.from(), LocalDate.MIN),
                requireNonNullElse(filters.to(), LocalDate.MAX),
                day));
    SiteQuality all = counts.all();
    QualityView view =
        new QualityView(
            DataQuality.hasDeadlines(definition), all.timed() > 0, rows(counts, language));
    Stream<String> notes =
        notes(counts, new ResultLabels(definition, language)).stream().map(language::say);
    return new PanelView.Body(
        language.say(view.caption(all, language)),
        Stream.concat(scope.stream(), notes).toList(),
        List.of(),
        null,
        null,
        all.patients() == 0 ? null : view,
        null);
  }

  private Message caption(SiteQuality all, Language language) {
    if (all.patients() == 0) {
      return Message.of("No patients are selected.");
    }
    Message lacking =
        Message.of(
            "Patients who lack a value: %s.", share(all.incomplete(), all.patients(), language));
    return deadlines
        ? Message.of("%s Overdue: %s.", lacking, share(all.overdue(), all.followed(), language))
        : lacking;
  }

  private static List<Row> rows(DataQuality.Counts counts, Language language) {
    List<Row> rows = new ArrayList<>();
    boolean sited = counts.sites().keySet().stream().anyMatch(site -> !site.isEmpty());
    if (sited) {
      counts
          .sites()
          .forEach(
              (site, own) ->
                  rows.add(
                      row(
                          site.isEmpty() ? language.say(Message.of("No site")) : site,
                          own,
                          language)));
    }
    if (rows.size() != 1) {
      rows.add(0, row(language.say(Message.of("Everyone")), counts.all(), language));
    }
    return rows;
  }

  private static Row row(String name, SiteQuality site, Language language) {
    IntFunction<String> delay =
        percent ->
            language.number(
                site.delay(percent).stream().asDoubleStream().findFirst().orElse(Double.NaN));
    return new Row(
        name,
        language.number(site.patients()),
        share(site.incomplete(), site.patients(), language),
        share(site.overdue(), site.followed(), language),
        delay.apply(50),
        delay.apply(90));
  }

  private static String share(int count, int of, Language language) {
    return language.number(count)
        + (count == 0 ? "" : " (" + language.percent((double) count / of) + ")");
  }

  private static List<Message> notes(DataQuality.Counts counts, ResultLabels labels) {
    Language language = labels.language();
    SiteQuality all = counts.all();
    List<Message> notes = new ArrayList<>();
    List<Message> fields =
        all.missing().stream()
            .limit(MOST_FIELDS)
            .map(
                field ->
                    Message.of(
                        "%s (%s)",
                        labels.variable(field.getKey()), language.number(field.getValue())))
            .toList();
    if (!fields.isEmpty()) {
      notes.add(Message.of("Most often missing: %s.", Message.list(fields, all.missing().size())));
    }
    if (DataQuality.hasDeadlines(labels.definition()) && all.followed() > 0) {
      notes.add(
          Message.of(
              "The overdue are a share of the %s under follow-up.",
              language.number(all.followed())));
    }
    if (all.backlog() > 0) {
      notes.add(
          Message.of(
              "Entered before the cohort was created, and so without a reporting delay: %s.",
              language.number(all.backlog())));
    }
    if (counts.unknown() > 0) {
      notes.add(
          Message.of(
              "Left out for lack of a value that the filters test: %s.",
              language.number(counts.unknown())));
    }
    if (counts.erased() > 0) {
      notes.add(Message.of("Erased, and left out: %s.", language.number(counts.erased())));
    }
    return notes;
  }
}

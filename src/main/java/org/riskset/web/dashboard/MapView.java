package org.riskset.web.dashboard;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.riskset.analysis.label.ResultLabels;
import org.riskset.base.Message;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.timeline.Variable;
import org.riskset.dashboard.board.Inquiry;
import org.riskset.dashboard.board.Panel;
import org.riskset.dashboard.map.AreaMap;
import org.riskset.dashboard.map.AreaMaps;
import org.riskset.dashboard.map.MapReading;
import org.riskset.language.Language;
import org.riskset.render.map.AreaMatch;
import org.riskset.render.map.LevelValues;
import org.riskset.render.map.MapChart;

/**
 * A map as a page shows it.
 *
 * @param rows every level, at the index of its area's series
 */
public record MapView(String svg, String category, boolean rates, List<Row> rows) {
  private static final int MOST_LISTED = 5;

  /** A level's figures as text. {@code said} is what the pointer and the keyboard read out. */
  public record Row(String label, String rate, String count, String said) {}

  static PanelView of(Panel panel, AreaMap map, Inquiry inquiry, String results) {
    Language language = inquiry.language();
    Map<String, String> labels = AreaMaps.levels(inquiry.snapshot(), map.category(), language);
    if (map.category().equals(Variable.SITE)) {
      labels.keySet().removeIf(site -> !inquiry.caller().sites().include(site));
    }
    MapReading reading =
        MapReading.of(inquiry, map.category(), List.copyOf(labels.keySet())).orElse(null);
    if (reading == null || !reading.answer().totals().shown()) {
      return new PanelView(
          panel,
          "",
          PanelView.Body.text(
              language.say(Message.of("There are no patients here, or too few to show."))));
    }
    LevelValues values = reading.values();
    AreaMatch match = map.match(labels);
    Wording words = new Wording(values, labels, language);
    String counted = language.say(reading.counted());
    MapView view =
        new MapView(
            new MapChart(map.outlines(), match, values, language)
                .draw(panel.title() + ". " + counted, words::label),
            new ResultLabels(inquiry.snapshot().definition(), language).variable(map.category()),
            values.rates(),
            values.levels().stream().map(words::row).toList());
    Stream<String> notes =
        Stream.concat(reading.notes().stream(), words.notes(match).stream()).map(language::say);
    return new PanelView(
        panel,
        results + reading.question().text(),
        new PanelView.Body(
            language.say(words.caption(counted)),
            Stream.concat(notes, Stream.of(map.source())).filter(note -> !note.isEmpty()).toList(),
            inquiry.snapshot().definition().clock() == Clock.DATE
                ? PanelView.Caution.of(reading.answer(), language)
                : List.of(),
            null,
            view,
            null,
            null));
  }

  private record Wording(LevelValues values, Map<String, String> labels, Language language) {
    String label(String level) {
      return labels.getOrDefault(level, level);
    }

    Message caption(String counted) {
      List<LevelValues.Level> shown =
          values.levels().stream()
              .filter(level -> level.state() == LevelValues.State.SHOWN)
              .toList();
      double most = shown.stream().mapToDouble(values::value).max().orElse(0);
      List<Message> highest =
          shown.stream()
              .filter(level -> values.value(level) == most)
              .map(level -> Message.of("%s", label(level.name())))
              .toList();
      if (most == 0) {
        return Message.of("%s.", counted);
      }
      Message names = Message.list(highest.stream().limit(2).toList(), highest.size());
      String value = language.fixed(most, values.rates() ? 1 : 0);
      return shown.size() == values.levels().size()
          ? Message.of("%s. Highest: %s, with %s.", counted, names, value)
          : Message.of("%s. Highest of those shown: %s, with %s.", counted, names, value);
    }

    Row row(LevelValues.Level level) {
      String count = language.fixed(level.count(), 0);
      String rate = language.fixed(level.rate(), 1);
      String label = label(level.name());
      return switch (level.state()) {
        case SHOWN ->
            row(
                label,
                rate,
                count,
                values.rates()
                    ? Message.of("%s per 100,000; patients: %s", rate, count)
                    : Message.of("%s", count));
        case NO_POPULATION ->
            row(
                label,
                language.say(Message.of("No population")),
                count,
                Message.of("no population; patients: %s", count));
        case WITHHELD -> blank(label, Message.of("Withheld"));
        case NOT_SELECTED -> blank(label, Message.of("Not selected"));
      };
    }

    private Row blank(String label, Message why) {
      return row(label, language.say(why), language.say(why), why);
    }

    private Row row(String label, String rate, String count, Message said) {
      return new Row(label, rate, count, label + ": " + language.say(said));
    }

    List<Message> notes(AreaMatch match) {
      List<Message> notes = new ArrayList<>();
      if (!values.rates()) {
        notes.add(
            Message.of("These are counts, not rates, so an area with more people looks worse."));
      }
      Set<String> unplaced = Set.copyOf(match.unplaced());
      List<Message> missing =
          values.levels().stream()
              .filter(
                  level ->
                      unplaced.contains(level.name())
                          && level.state() != LevelValues.State.NOT_SELECTED)
              .sorted(
                  Comparator.comparingDouble(
                      level -> Double.isNaN(level.count()) ? 0 : -level.count()))
              .map(level -> Message.of("%s (%s)", label(level.name()), row(level).count()))
              .toList();
      if (!missing.isEmpty()) {
        notes.add(
            Message.of(
                "Not on the map, with their patients: %s.",
                Message.list(missing.stream().limit(MOST_LISTED).toList(), missing.size())));
      }
      return notes;
    }
  }
}

package org.riskset.report.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Headlines;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.render.text.AnswerSummary;
import org.riskset.report.definition.Section;
import org.riskset.report.document.FirstPage;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.HeadlineChanges;
import org.riskset.result.Headline;
import org.riskset.result.Totals;
import org.riskset.result.chart.Chart;

/** The headline figures of an edition's main section, each with its change. */
final class KeyFigures {
  /** Showing some groups or terms and not others would mislead, so it is all of them or none. */
  private static final int MOST_ESTIMATES = 4;

  /** Labels that were cut any shorter might no longer tell their figures apart. */
  static final int LONGEST_LABEL = 110;

  private static final int TOTALS = 2;

  private final Edition edition;
  private final int section;
  private final Presentation in;
  private final Language language;
  private final @Nullable LastPeriods periods;
  private final List<FirstPage.Tile> totals = new ArrayList<>();
  private final List<FirstPage.Tile> estimates = new ArrayList<>();

  KeyFigures(Edition edition, int section) {
    this.edition = edition;
    this.section = section;
    this.language = edition.report().language();
    this.in = new Presentation(requireNonNull(edition.parts().get(section).answer()), language);
    this.periods = LastPeriods.of(in).filter(LastPeriods::isUndivided).orElse(null);
    if (periods != null) {
      totals.addAll(periods.tiles());
    } else if (in.answer().totals().shown()) {
      addHeadlines();
    }
  }

  private void addHeadlines() {
    Totals counts = in.answer().totals();
    List<HeadlineChanges.Change> changes = changes();
    Function<String, Optional<HeadlineChanges.Change>> at =
        pointer ->
            changes.stream().filter(change -> change.is().pointer().equals(pointer)).findFirst();
    totals.add(
        tile(
            language.word("patients"),
            Headline.Kind.COUNT,
            counts.patients().value(),
            at.apply("/patients")));
    totals.add(
        tile(
            language.say(Headlines.events(in)),
            Headline.Kind.COUNT,
            counts.events().value(),
            at.apply("/events")));
    Chart chart = in.answer().result().chart(in).orElse(null);
    if (chart instanceof Chart.Bands || (chart instanceof Chart.Forest forest && forest.ratios())) {
      return; // a ratio needs its unit, its reference and its limits, which the findings give
    }
    if (changes.isEmpty()) {
      for (Headline headline : Headlines.of(in.answer(), in.answer(), language).values()) {
        addEstimate(
            headline.label(),
            headline.kind(),
            edition.parts().get(section).number(headline.pointer()),
            Optional.empty());
      }
    }
    changes.forEach(
        change -> addEstimate(change.label(), change.kind(), change.value(), Optional.of(change)));
  }

  private void addEstimate(
      String label, Headline.Kind kind, double value, Optional<HeadlineChanges.Change> change) {
    if (kind != Headline.Kind.COUNT && !Double.isNaN(value)) {
      estimates.add(tile(label, kind, value, change));
    }
  }

  private FirstPage.Tile tile(
      String label, Headline.Kind kind, double value, Optional<HeadlineChanges.Change> change) {
    if (Double.isNaN(value)) {
      return new FirstPage.Tile(
          label, language.number(value), language.say(Message.of("Withheld")));
    }
    return new FirstPage.Tile(
        label,
        ChangesSection.format(kind, language).apply(value),
        change
            .filter(known -> !Double.isNaN(known.previous()))
            .map(this::moved)
            .map(language::say)
            .orElse(""));
  }

  private Message moved(HeadlineChanges.Change change) {
    int before = requireNonNull(edition.since()).edition();
    DoubleFunction<String> format = ChangesSection.format(change.kind(), language);
    if (format.apply(change.previous()).equals(format.apply(change.value()))) {
      return Message.of("As in edition %s", before);
    }
    return change.kind() == Headline.Kind.COUNT
        ? Message.of(
            "%s since edition %s",
            ChangesSection.signed(change.value() - change.previous(), format), before)
        : Message.of("%s in edition %s", format.apply(change.previous()), before);
  }

  /**
   * The section's changes since the last edition. Of sections that ask the same, the first has
   * them.
   */
  List<HeadlineChanges.Change> changes() {
    List<Section> sections = edition.report().sections();
    Object asked = sections.get(section).question().key();
    return Stream.ofNullable(edition.since())
        .flatMap(since -> since.changes().stream())
        .filter(change -> sections.get(change.is().section()).question().key().equals(asked))
        .toList();
  }

  /**
   * The changes in its numbers of patients and of events, which come before those of its groups.
   */
  List<HeadlineChanges.Change> changedTotals() {
    return changes().stream()
        .filter(change -> change.kind() == Headline.Kind.COUNT)
        .limit(TOTALS)
        .toList();
  }

  List<FirstPage.Tile> tiles(boolean withEstimates) {
    return hasMore(withEstimates)
        ? totals
        : Stream.concat(totals.stream(), estimates.stream()).toList();
  }

  /** Whether it has estimates that the tiles leave out. */
  boolean hasMore(boolean withEstimates) {
    return estimates.size() > (withEstimates ? MOST_ESTIMATES : 0)
        || estimates.stream().anyMatch(tile -> tile.label().length() > LONGEST_LABEL);
  }

  /** Its reading, unless that would only repeat the tiles and what changed. */
  List<String> findings() {
    return periods != null ? List.of() : AnswerSummary.reading(in.answer(), language);
  }

  @Nullable LastPeriods periods() {
    return periods;
  }

  int number() {
    return section + 1;
  }

  /** Where the figures come from, and what they count. */
  String source() {
    String title = edition.parts().get(section).section().title();
    Message from =
        Message.of(
            "From section %s: %s",
            number(),
            periods == null ? new Subject(in).table(title) : new Subject(in).brief(title));
    return language.say(periods == null ? from : Message.of("%s. %s", periods.name(), from));
  }
}

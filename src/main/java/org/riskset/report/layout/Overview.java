package org.riskset.report.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.log.store.Sites;
import org.riskset.render.chart.Charts;
import org.riskset.report.definition.AuthorText;
import org.riskset.report.definition.Section;
import org.riskset.report.document.Document;
import org.riskset.report.document.Figure;
import org.riskset.report.document.FirstPage;
import org.riskset.report.document.Paper;
import org.riskset.report.edition.Edition;
import org.riskset.result.chart.Chart;

/** Chooses what the first page says, and gives up the least that it must in order to fit. */
final class Overview {
  /** The smallest scale at which a chart is comfortable to read, and that at which it can be. */
  private static final double COMFORTABLE = 0.54;

  private static final double LEGIBLE = 0.44;
  private static final int MOST_FINDINGS = 5;
  private static final int LONGEST_LINE = 260;

  /** The page, and whether the edition's comment found room on it. */
  record Fitted(FirstPage page, boolean hasComment) {}

  /** How much of each part the page has. A scale of 0 leaves the chart out. */
  private record Plan(
      double scale, boolean comment, int findings, boolean estimates, int changes) {}

  private final Edition edition;
  private final Language language;
  private final boolean masked;
  private final @Nullable KeyFigures main;
  private final List<Document.Block> sections;

  /** The index of the section that has the main chart, or null. */
  private final @Nullable Integer charted;

  private final Map<Double, Figure> figures = new HashMap<>();
  private final List<String> changes;
  private final List<String> findings;

  /** {@code sections} has one block for each of the edition's parts. */
  Overview(Edition edition, List<Document.Block> sections, boolean masked) {
    this.edition = edition;
    this.language = edition.report().language();
    this.masked = masked;
    List<Integer> ranked = byImportance(edition);
    main = ranked.isEmpty() ? null : new KeyFigures(edition, ranked.get(0));
    this.sections = sections;
    charted =
        ranked.stream()
            .filter(index -> sections.get(index).figure() != null)
            .findFirst()
            .orElse(null);
    changes = new WhatChanged(edition, main).paragraphs();
    findings = main == null ? List.of() : main.findings();
  }

  /**
   * The sections that have an answer: those that follow time, those with a chart, then the rest.
   */
  private static List<Integer> byImportance(Edition edition) {
    Map<Integer, Integer> ranks = new TreeMap<>();
    for (int index = 0; index < edition.parts().size(); index++) {
      Answer answer = edition.parts().get(index).answer();
      if (answer != null) {
        Chart chart =
            answer
                .result()
                .chart(new Presentation(answer, edition.report().language()))
                .orElse(null);
        boolean overTime =
            chart instanceof Chart.Curves
                || chart instanceof Chart.Periods
                || chart instanceof Chart.States;
        boolean printed = edition.parts().get(index).section().shows(Section.CHART);
        ranks.put(
            index, overTime ? 0 : chart != null && printed ? 1 : answer.totals().shown() ? 2 : 3);
      }
    }
    return ranks.keySet().stream().sorted(Comparator.comparing(ranks::get)).toList();
  }

  Fitted fit() {
    List<Plan> plans = plans();
    Plan plan =
        plans.stream()
            .filter(each -> page(each).fits())
            .findFirst()
            .orElse(plans.get(plans.size() - 1));
    return new Fitted(page(plan), plan.comment());
  }

  /** Every plan, from the fullest to the barest. */
  private List<Plan> plans() {
    List<Plan> plans = new ArrayList<>();
    int all = changes.size();
    int most = Math.min(MOST_FINDINGS, findings.size());
    for (boolean comment : List.of(true, false)) {
      plans.add(new Plan(Figure.FULL_SCALE, comment, most, true, all));
      for (int kept = most; kept >= 0; kept--) {
        plans.add(new Plan(COMFORTABLE, comment, kept, true, all));
      }
      plans.add(new Plan((COMFORTABLE + LEGIBLE) / 2, comment, 0, true, all));
    }
    plans.add(new Plan(LEGIBLE, false, 0, true, all));
    plans.add(new Plan(LEGIBLE, false, 0, false, all));
    for (boolean comment : List.of(true, false)) {
      for (int kept = most; kept >= 0; kept--) {
        plans.add(new Plan(0, comment, kept, true, all));
      }
    }
    for (int kept = all; kept >= 0; kept--) {
      plans.add(new Plan(0, false, 0, false, kept));
    }
    return plans;
  }

  private FirstPage page(Plan plan) {
    List<FirstPage.Tile> tiles = main == null ? List.of() : main.tiles(plan.estimates());
    return new FirstPage(
        edition.institution(),
        language.say(Message.of("Logo")),
        edition.report().title(),
        shorten(Imprint.cohort(edition.head().definition()), LONGEST_LINE),
        shorten(dateline(), LONGEST_LINE),
        tiles.stream()
            .map(
                tile ->
                    new FirstPage.Tile(
                        shorten(tile.label(), KeyFigures.LONGEST_LABEL),
                        tile.value(),
                        tile.change()))
            .toList(),
        main == null || tiles.isEmpty() ? "" : shorten(main.source(), LONGEST_LINE),
        passages(plan),
        charted == null || plan.scale() == 0
            ? null
            : figures.computeIfAbsent(plan.scale(), scale -> figure(charted, scale)),
        notes(plan).map(language::say).collect(Collectors.joining(" ")));
  }

  /** At a smaller scale the page holds a wider drawing, in which many groups take fewer rows. */
  private Figure figure(int section, double scale) {
    Figure own = requireNonNull(sections.get(section).figure()).repeated(scale);
    Answer answer = requireNonNull(edition.parts().get(section).answer());
    return scale == Figure.FULL_SCALE
        ? own
        : own.orLower(Charts.draw(answer, language, (int) (Paper.WIDTH / scale)));
  }

  private List<FirstPage.Passage> passages(Plan plan) {
    return Stream.of(
            new FirstPage.Passage(language.say(Message.of("Data may be missing")), feedWarning()),
            new FirstPage.Passage(
                language.say(Layout.COMMENT),
                plan.comment() ? AuthorText.paragraphs(edition.comment()) : List.of()),
            new FirstPage.Passage(
                language.say(Message.of("What changed")), changes.subList(0, plan.changes())),
            new FirstPage.Passage(
                language.say(Message.of("Main findings")), findings.subList(0, plan.findings())))
        .filter(passage -> !passage.paragraphs().isEmpty())
        .toList();
  }

  /** The first feed's warning. The imprint has them all. */
  private List<String> feedWarning() {
    List<Message> all = edition.feedWarnings();
    Message more = Message.of("Other feeds in trouble: %s.", all.size() - 1);
    return all.stream()
        .limit(1)
        .map(first -> language.say(all.size() == 1 ? first : Message.of("%s %s", first, more)))
        .toList();
  }

  private String dateline() {
    Edition.Issue issue = edition.issue();
    Sites sites = edition.report().sites();
    return Stream.of(
            Optional.of(
                Message.of(
                    "Edition %s, issued %s",
                    issue.edition(), edition.head().definition().today(issue.issuedAt()))),
            edition.until().map(day -> Message.of("%s: %s", Message.of("Latest event"), day)),
            Optional.of(Message.of("%s: %s", Message.of("Sites"), String.join(", ", sites.names())))
                .filter(named -> !sites.areAll()))
        .flatMap(Optional::stream)
        .map(language::say)
        .collect(Collectors.joining(" · "));
  }

  /** Says what the page leaves out, and what the reader must know before quoting it. */
  private Stream<Message> notes(Plan plan) {
    List<Message> notes = new ArrayList<>();
    if (!plan.comment() && !edition.comment().isEmpty()) {
      notes.add(Message.of("The author's comment follows the contents."));
    }
    if (main != null && (plan.findings() < findings.size() || main.hasMore(plan.estimates()))) {
      notes.add(Message.of("Section %s has more findings than this page.", main.number()));
    }
    if (plan.changes() < changes.size()) {
      notes.add(Message.of("This page has no room for all that changed."));
    }
    if (charted != null && plan.scale() == 0) {
      Figure figure = requireNonNull(sections.get(charted).figure());
      notes.add(
          Message.of(
              "The main chart, figure %s, does not fit on this page.", figure.caption().number()));
    }
    numbersOf(
            index ->
                edition.parts().get(index).answer() != null
                    && !sections.get(index).warnings().isEmpty())
        .ifPresent(some -> notes.add(Message.of("See the warnings in section %s.", some)));
    numbersOf(index -> edition.parts().get(index).problem() != null)
        .ifPresent(some -> notes.add(Message.of("There is no result in section %s.", some)));
    if (masked) {
      notes.add(Message.of("Small counts are withheld."));
    }
    return notes.stream();
  }

  private Optional<String> numbersOf(IntPredicate chosen) {
    return IntStream.range(0, edition.parts().size())
        .filter(chosen)
        .mapToObj(index -> "" + (index + 1))
        .reduce((some, next) -> some + ", " + next);
  }

  /** The edition has the whole text further on. */
  private static String shorten(String text, int longest) {
    String line = text.replaceAll("\\s+", " ");
    return line.codePointCount(0, line.length()) <= longest
        ? line
        : line.substring(0, line.offsetByCodePoints(0, longest - 1)) + "…";
  }
}

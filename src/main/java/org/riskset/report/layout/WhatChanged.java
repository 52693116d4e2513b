package org.riskset.report.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.HeadlineChanges;

/** Says in a few sentences what changed: on the period before, and since the last edition. */
final class WhatChanged {
  private static final int MOST_BREAKDOWNS = 3;

  private final Edition edition;
  private final Language language;
  private final @Nullable KeyFigures main;

  WhatChanged(Edition edition, @Nullable KeyFigures main) {
    this.edition = edition;
    this.language = edition.report().language();
    this.main = main;
  }

  /** One short paragraph for each kind of comparison. */
  List<String> paragraphs() {
    LastPeriods whole = main == null ? null : main.periods();
    List<LastPeriods> divided =
        edition.parts().stream()
            .flatMap(part -> Stream.ofNullable(part.answer()))
            .flatMap(answer -> LastPeriods.of(new Presentation(answer, language)).stream())
            .filter(periods -> !periods.isUndivided())
            .toList();
    List<LastPeriods> read = divided.stream().limit(MOST_BREAKDOWNS).toList();
    List<String> paragraphs =
        Stream.of(
                Stream.ofNullable(whole).flatMap(LastPeriods::sentences),
                Stream.concat(
                    read.stream().flatMap(LastPeriods::risingGroups),
                    Stream.of(divided.size() - read.size())
                        .filter(more -> more > 0)
                        .map(
                            more -> Message.of("Further sections that count by group: %s.", more))),
                Stream.concat(Stream.ofNullable(whole), read.stream())
                    .flatMap(LastPeriods::unfinished),
                Stream.ofNullable(edition.since()).flatMap(this::sinceTheLastEdition))
            .map(
                sentences ->
                    sentences.map(language::say).distinct().collect(Collectors.joining(" ")))
            .filter(paragraph -> !paragraph.isEmpty())
            .toList();
    return paragraphs.isEmpty()
        ? List.of(
            language.say(
                Message.of("This is the first edition, so there is none to compare it with.")))
        : paragraphs;
  }

  private Stream<Message> sinceTheLastEdition(HeadlineChanges since) {
    if (since.changes().isEmpty()) {
      return Stream.of(Message.of("No section has a result in both editions."));
    }
    List<Message> said = new ArrayList<>();
    if (main != null) {
      main.changedTotals().stream()
          .filter(change -> !Double.isNaN(change.value() - change.previous()))
          .forEach(change -> said.add(count(change, since.edition())));
    }
    if (since.methodsWereCorrected()) {
      said.add(
          Message.of(
              "A method has been corrected since edition %s, so some changes do not come from the data.",
              since.edition()));
    }
    if (said.isEmpty()) {
      said.add(
          Message.of(
              "“%s” compares every section with edition %s.",
              ChangesSection.TITLE, since.edition()));
    }
    return said.stream();
  }

  private Message count(HeadlineChanges.Change change, int before) {
    String from = language.number(change.previous());
    String to = language.number(change.value());
    Message moved =
        change.value() == change.previous()
            ? Message.of("%s: %s, as in edition %s.", change.label(), to, before)
            : change.value() > change.previous()
                ? Message.of(
                    "%s: up from %s to %s since edition %s.", change.label(), from, to, before)
                : Message.of(
                    "%s: down from %s to %s since edition %s.", change.label(), from, to, before);
    List<Message> causes = new ArrayList<>();
    if (Math.abs(change.late()) > 0) {
      causes.add(
          Message.of("%s reported late", ChangesSection.signed(change.late(), language::number)));
    }
    if (Math.abs(change.corrections()) > 0) {
      causes.add(
          Message.of(
              "%s from corrections",
              ChangesSection.signed(change.corrections(), language::number)));
    }
    return causes.isEmpty()
        ? moved
        : Message.of("%s This includes %s.", moved, Message.list(causes, causes.size()));
  }
}

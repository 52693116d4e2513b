package org.riskset.report.layout;

import org.riskset.report.edition.Edition;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.report.edition.HeadlineChanges;
import org.riskset.language.Language;
import org.jspecify.annotations.Nullable;
import java.util.ArrayList;
import java.util.Set;
import java.util.List;
import org.riskset.analysis.Presentation;
import java.util.LinkedHashSet;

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

  Stream<Message> sentences() {
    List<Message> byPeriod = onThePeriodBefore();
    HeadlineChanges since = edition.since();
    if (since == null) {
      return byPeriod.isEmpty()
          ? Stream.of(Message.of("This is the first edition, so there is none to compare it with."))
          : byPeriod.stream();
    }
    return Stream.concat(byPeriod.stream(), sinceTheLastEdition(since));
  }

  private List<Message> onThePeriodBefore() {
    List<Message> said = new ArrayList<>();
    Set<Message> unfinished = new LinkedHashSet<>();
    LastPeriods whole = main == null ? null : main.periods();
    if (whole != null) {
      whole.sentences().forEach(said::add);
      whole.unfinished().forEach(unfinished::add);
    }
    int breakdowns = 0;
    for (Edition.Part part : edition.parts()) {
      LastPeriods periods =
          part.answer() == null ? null : LastPeriods.of(new Presentation(part.answer(), language)).orElse(null);
      if (periods != null && !periods.isUndivided() && breakdowns++ < MOST_BREAKDOWNS) {
        periods.risingGroups(part.section().title()).forEach(said::add);
        periods.unfinished().forEach(unfinished::add);
      }
    }
    if (breakdowns > MOST_BREAKDOWNS) {
      said.add(Message.of("Further sections that count by group: %s.", breakdowns - MOST_BREAKDOWNS));
    }
    said.addAll(unfinished);
    return said;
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
      said.add(Message.of("A method has been corrected since edition %s, so some changes do not come from the data.", since.edition()));
    }
    said.add(Message.of("“%s” compares every section with edition %s.", ChangesSection.TITLE, since.edition()));
    return said.stream();
  }

  private Message count(HeadlineChanges.Change change, int before) {
    String from = language.number(change.previous());
    String to = language.number(change.value());
    Message moved =
        change.value() == change.previous()
            ? Message.of("%s: %s, as in edition %s.", change.label(), to, before)
            : change.value() > change.previous()
                ? Message.of("%s: up from %s to %s since edition %s.", change.label(), from, to, before)
                : Message.of("%s: down from %s to %s since edition %s.", change.label(), from, to, before);
    List<Message> causes = new ArrayList<>();
    if (Math.abs(change.late()) > 0) {
      causes.add(Message.of("%s reported late", ChangesSection.signed(change.late(), language::number)));
    }
    if (Math.abs(change.corrections()) > 0) {
      causes.add(Message.of("%s from corrections", ChangesSection.signed(change.corrections(), language::number)));
    }
    return causes.isEmpty() ? moved : Message.of("%s This includes %s.", moved, Message.list(causes, causes.size()));
  }
}

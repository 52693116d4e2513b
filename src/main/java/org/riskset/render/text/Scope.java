package org.riskset.render.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.result.Totals;
import org.riskset.result.shape.Count;

/** Says what an answer counts, among whom, and whom it leaves out. */
record Scope(Presentation in, Totals totals) {
  /** A count by calendar day has no time scale, and opens with a sentence of its own. */
  Stream<Message> opening() {
    if (in.answer().analysis().has(Analysis.Trait.BY_CALENDAR_DAY)) {
      return Stream.empty();
    }

    Message counted = Message.of("%s, by %s", in.event(), in.timeScale());
    if (totals.patients().withheld()) {
      return Stream.of(
          Message.of(
              "%s. The totals are withheld, since they would give a small group away.", counted));
    }
    Message patients = patients(totals.patients());
    return Stream.of(
        totals.events().withheld()
            ? Message.of("%s, among %s. The number of events is withheld.", counted, patients)
            : Message.of(
                "%s: %s among %s.", counted, in.number(totals.events().value()), patients));
  }

  Stream<Message> conditions() {
    List<Message> sentences = new ArrayList<>();
    String conditions = in.conditions();
    if (!conditions.isEmpty()) {
      sentences.add(Message.of("Restricted to %s.", conditions));
    }
    sentences.addAll(in.qualifications());
    if (in.answer().analysis().has(Analysis.Trait.DESCRIBES_EVERYONE)
        && in.reshaping().leavesOut()) {
      sentences.add(Message.of("Values at entry are those at the start of the time that counts."));
    }
    if (!in.profile().isEmpty()) {
      sentences.add(Message.of("Predicted for a patient with %s.", in.profile()));
    }
    in.find(CommonParameters.FROM)
        .ifPresent(
            from ->
                sentences.add(Message.of("Only time at risk after %s counts.", in.duration(from))));
    return sentences.stream();
  }

  Stream<Message> leftOut() {
    Totals.Excluded out = totals.excluded();
    List<Message> reasons = reasons().toList();
    List<Message> sentences = new ArrayList<>();
    if (!reasons.isEmpty()) {
      sentences.add(Message.of("Left out: %s.", Message.list(reasons, reasons.size())));
    }
    Count events = out.events();
    if (events != null && events.value() != 0) {
      sentences.add(
          events.withheld()
              ? Message.of("Some events may be on rows that are left out.")
              : Message.of("Events on rows that are left out: %s.", in.number(events.value())));
    }
    return sentences.stream();
  }

  /** The patients who are left out, for each reason that applies to any. */
  Stream<Message> reasons() {
    Totals.Excluded out = totals.excluded();
    return Stream.of(
            ifAny(out.where(), who -> Message.of("%s outside the conditions", who)),
            ifAny(out.missing(), who -> Message.of("%s with a missing value", who)),
            ifAny(out.noFollowUp(), who -> in.reshaping().withoutTime(who)),
            ifAny(out.inexact(), who -> Message.of("%s with an inexact time", who)),
            Optional.ofNullable(out.noEvent())
                .flatMap(count -> ifAny(count, who -> Message.of("%s without the event", who))))
        .flatMap(Optional::stream);
  }

  private Optional<Message> ifAny(Count count, Function<Message, Message> reason) {
    return count.value() == 0 ? Optional.empty() : Optional.of(reason.apply(patients(count)));
  }

  private Message patients(Count count) {
    if (count.withheld()) {
      return Message.of("a withheld number of patients");
    }
    return count.value() == 1
        ? Message.of("1 patient")
        : Message.of("%s patients", in.number(count.value()));
  }
}

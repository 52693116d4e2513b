package org.riskset.render.text;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Analysis;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Answer;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.Totals;
import org.riskset.result.shape.Count;

/** An answer read out in a few sentences. */
public final class AnswerSummary {
  private static final int MOST_SENTENCES = 4;

  private AnswerSummary() {}

  public static String of(Answer answer, Language language) {
    return sentences(new Presentation(answer, language))
        .limit(MOST_SENTENCES)
        .map(language::say)
        .collect(Collectors.joining(" "));
  }

  private static Stream<Message> sentences(Presentation in) {
    Totals totals = in.answer().totals();
    if (!totals.shown()) {
      return Stream.of(Message.of("This rests on too few patients to be shown."));
    }
    AnalysisResult result = in.answer().result();
    return Stream.of(
            in.answer().analysis().has(Analysis.Trait.BY_CALENDAR_DAY)
                ? Stream.<Message>empty()
                : Stream.of(counts(totals, in)),
            result.sentences(in),
            result.groups().stream()
                .filter(group -> group.heading().shown())
                .flatMap(group -> first(group, in)))
        .flatMap(part -> part);
  }

  private static Stream<Message> first(GroupResult group, Presentation in) {
    String label = group.heading().label();
    return group
        .sentences(in)
        .limit(1)
        .map(said -> label.isEmpty() ? said : Message.of("%s: %s", label, said));
  }

  private static Message counts(Totals totals, Presentation in) {
    String patients = in.number(totals.patients().value());
    Message used =
        totals.patients().withheld()
            ? Message.of("The totals are withheld, since they would give a small group away.")
            : totals.events().withheld()
                ? Message.of("Patients: %s. The number of events is withheld.", patients)
                : Message.of(
                    "Patients: %s. Events: %s.", patients, in.number(totals.events().value()));
    Count leftOut = totals.excluded().events();
    if (leftOut == null || leftOut.value() == 0) {
      return used;
    }
    return Message.of(
        "%s %s",
        used,
        leftOut.withheld()
            ? Message.of("Some events may be on rows that are left out.")
            : Message.of("Events on rows that are left out: %s.", in.number(leftOut.value())));
  }
}

package org.riskset.render.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.AnalysisResult;
import org.riskset.analysis.Answer;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.Totals;

/** An answer read out in short sentences. */
public final class AnswerSummary {
  private static final int MOST_GROUPS = 6;

  private AnswerSummary() {}

  /** Says what is counted and among whom, then what was found, then who was left out. */
  public static List<String> reading(Answer answer, Language language) {
    Totals totals = answer.totals();
    if (!totals.shown()) {
      return List.of(tooFew(language));
    }
    Presentation in = new Presentation(answer, language);
    AnalysisResult result = answer.result();
    Scope scope = new Scope(in, totals);
    return Stream.of(
            scope.opening(),
            scope.conditions(),
            result.sentences(in),
            groups(result, in),
            scope.leftOut())
        .flatMap(part -> part)
        .map(language::say)
        .toList();
  }

  /**
   * An answer as the API gives it. The sentences are never stored, and so follow the reader's mask.
   */
  public static ObjectNode withReading(Answer answer, Language language) {
    ObjectNode json = answer.json();
    reading(answer, language).forEach(json.putArray("reading")::add);
    return json;
  }

  /** What was found, without what is counted and among whom. */
  public static List<String> findings(Answer answer, Language language) {
    Presentation in = new Presentation(answer, language);
    AnalysisResult result = answer.result();
    return Stream.concat(result.sentences(in), groups(result, in)).map(language::say).toList();
  }

  /** The patients who are left out, by reason. */
  public static String leftOut(Answer answer, Language language) {
    List<Message> reasons =
        new Scope(new Presentation(answer, language), answer.totals()).reasons().toList();
    return language.say(
        reasons.isEmpty() ? Message.of("Nobody") : Message.list(reasons, reasons.size()));
  }

  /** The warnings, with labels in place of the names of groups and terms. */
  public static List<String> warnings(Answer answer, Language language) {
    WarningLabels labels = new WarningLabels(new Presentation(answer, language));
    return answer.warnings().stream()
        .map(warning -> language.say(labels.of(warning.message())))
        .toList();
  }

  /** The main finding, for a line under a chart. */
  public static String caption(Answer answer, Language language) {
    if (!answer.totals().shown()) {
      return tooFew(language);
    }
    Presentation in = new Presentation(answer, language);
    Optional<String> finding = answer.result().caption(in).map(language::say);
    if (finding.isEmpty()) {
      return reading(answer, language).stream().findFirst().orElse("");
    }
    String caption =
        answer.analysis().countsOneEvent()
            ? finding.get() + " " + language.say(Message.of("Event: %s.", in.event()))
            : finding.get();
    return Stream.concat(Stream.of(caption), in.qualifications().stream().map(language::say))
        .collect(Collectors.joining(" "));
  }

  private static String tooFew(Language language) {
    return language.say(Message.of("This rests on too few patients to be shown."));
  }

  /** The first sentence of each group that has its own, and a count of the groups not read out. */
  private static Stream<Message> groups(AnalysisResult result, Presentation in) {
    List<Message> said =
        result.groups().stream()
            .filter(group -> group.heading().shown())
            .flatMap(group -> first(group, in))
            .toList();
    long withheld = result.groups().stream().filter(group -> !group.heading().shown()).count();
    List<Message> sentences = new ArrayList<>(said.stream().limit(MOST_GROUPS).toList());
    if (said.size() > MOST_GROUPS) {
      sentences.add(Message.of("More groups in the table: %s.", said.size() - MOST_GROUPS));
    }
    if (withheld > 0) {
      sentences.add(Message.of("Groups withheld as too small: %s.", withheld));
    }
    return sentences.stream();
  }

  private static Stream<Message> first(GroupResult group, Presentation in) {
    String label = in.label(group.heading());
    return group
        .sentences(in)
        .limit(1)
        .map(said -> label.isEmpty() ? said : Message.of("%s. %s", label, said));
  }
}

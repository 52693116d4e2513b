package org.riskset.report.edition;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.cohort.time.Ticks;
import org.riskset.language.Language;
import org.riskset.rows.select.Selection;

/**
 * Writes the paragraph that describes an edition's methods, in the order of a paper's. It holds no
 * count, since it is stored as text and so cannot be masked.
 */
public final class MethodsText {
  private final Language language;

  /** The answers, by the numbers of their sections. */
  private final Map<Integer, Presentation> answers = new TreeMap<>();

  private final Set<String> sentences = new LinkedHashSet<>();

  private MethodsText(List<Edition.Part> parts, Language language) {
    this.language = language;
    for (int index = 0; index < parts.size(); index++) {
      Answer answer = parts.get(index).answer();
      if (answer != null) {
        answers.put(index + 1, new Presentation(answer, language));
      }
    }
  }

  public static String of(
      Definition definition, List<Edition.Part> parts, Language language, String version) {
    MethodsText text = new MethodsText(parts, language);
    text.say(
        definition.followUp() == Definition.FollowUp.PASSIVE
            ? Message.of(
                "Follow-up is passive: a patient with no terminal outcome or exit is at risk until the cutoff.")
            : Message.of("Follow-up is active: a patient is censored when last heard of."));
    text.say(
        Message.of(
            "Patients count from their entry, and a covariate takes the value that it had at the time."));
    text.eventAndTime();
    text.selection();
    text.answers.values().forEach(in -> text.say(in.answer().analysis().methods().apply(in)));
    text.where(
        in -> true,
        in ->
            Stream.of(
                Message.of(
                    "Confidence limits are at %s%%.",
                    language.number(100 * in.get(CommonParameters.LEVEL)))));
    text.say(Message.of("The analyses were made with Riskset %s.", version));
    return String.join(" ", text.sentences);
  }

  private void say(Message sentence) {
    sentences.add(language.say(sentence));
  }

  /**
   * Adds what each of some answers says. A sentence that does not hold for all of them ends with
   * the sections for which it does.
   */
  private void where(
      Predicate<Presentation> concerned, Function<Presentation, Stream<Message>> says) {
    Map<String, List<String>> sections = new LinkedHashMap<>();
    answers.forEach(
        (number, in) ->
            Stream.of(in)
                .filter(concerned)
                .flatMap(says)
                .map(language::say)
                .forEach(
                    sentence ->
                        sections
                            .computeIfAbsent(sentence, none -> new ArrayList<>())
                            .add("" + number)));
    long all = answers.values().stream().filter(concerned).count();
    sections.forEach(
        (sentence, some) -> {
          String clause = sentence.substring(0, sentence.length() - 1);
          String listed = String.join(", ", some);
          say(
              some.size() == all
                  ? Message.of("%s", sentence)
                  : some.size() == 1
                      ? Message.of("%s (section %s).", clause, listed)
                      : Message.of("%s (sections %s).", clause, listed));
        });
  }

  private void eventAndTime() {
    Predicate<Presentation> timed = in -> in.answer().analysis().countsOneEvent();
    where(timed, in -> Stream.of(event(in)));
    where(
        timed,
        in ->
            Stream.of(Message.of("A patient stays at risk after the event, which may recur."))
                .filter(said -> in.get(CommonParameters.RECURRENT)));
    where(timed, in -> Stream.of(Message.of("The time scale is %s.", in.timeScale())));
    where(timed, in -> inexact(in));
  }

  private static Message event(Presentation in) {
    String competing = in.competing();
    return competing.isEmpty()
        ? Message.of("The event is %s.", in.event())
        : Message.of("The event is %s, with %s as a competing outcome.", in.event(), competing);
  }

  /** The default matters only if some outcome is inexact, which an answer warns of itself. */
  private static Stream<Message> inexact(Presentation in) {
    return in.find(CommonParameters.INEXACT).filter(rule -> rule != Selection.Inexact.END).stream()
        .map(
            rule ->
                Message.of(
                    "An outcome that is known only to lie in an interval follows the rule “%s”.",
                    in.word(CommonParameters.INEXACT)));
  }

  private void selection() {
    if (!answers.isEmpty() && answers.values().stream().allMatch(in -> in.conditions().isEmpty())) {
      say(Message.of("No condition selects the patients."));
    }
    where(
        in -> true,
        in ->
            Stream.of(in.conditions())
                .filter(conditions -> !conditions.isEmpty())
                .map(conditions -> Message.of("Follow-up is limited to %s.", conditions)));
    where(in -> true, in -> in.reshaping().sentences().stream());
    if (answers.values().stream().anyMatch(in -> !in.adjustedFor().isEmpty())) {
      // Or a test beside an adjusted curve would pass for a test of that curve.
      where(
          in -> in.answer().analysis().countsOneEvent() || !in.adjustedFor().isEmpty(),
          in ->
              Stream.of(
                  in.adjustedFor().isEmpty()
                      ? Message.of("Estimates and tests are not weighted.")
                      : Message.of("Estimates and tests are weighted for %s.", in.adjustedFor())));
    }
    where(
        in -> true,
        in ->
            in.find(CommonParameters.FROM).stream()
                .map(
                    from ->
                        Message.of(
                            "Estimates are conditional on being at risk after %s.",
                            in.duration(from))));
    where(
        in -> true,
        in ->
            in.find(CommonParameters.CUTOFF).stream()
                .map(
                    cutoff ->
                        Message.of("What happened after %s is not counted.", time(in, cutoff))));
    where(
        in -> true,
        in ->
            Stream.of(
                in.get(CommonParameters.MISSING) == Selection.Missing.IMPUTE
                    ? Message.of("Missing values are replaced by the median or the mode.")
                    : Message.of("Follow-up that lacks a variable in use is left out.")));
  }

  private static Object time(Presentation in, String cutoff) {
    Definition definition = in.answer().head().definition();
    long ticks = definition.clock().parse(cutoff);
    return definition.clock() == Clock.DATE
        ? Ticks.toDate(ticks)
        : in.labels().duration(Ticks.toUnits(ticks), definition.unit());
  }
}

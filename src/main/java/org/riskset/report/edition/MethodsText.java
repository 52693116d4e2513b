package org.riskset.report.edition;

import static org.riskset.base.Message.quote;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.language.Language;

/** The paragraph that says how an edition's numbers were made. */
public final class MethodsText {
  private MethodsText() {}

  public static String of(Definition definition, List<Edition.Part> parts, Language language) {
    Message followUp =
        definition.followUp() == Definition.FollowUp.PASSIVE
            ? Message.of(
                "Follow-up is passive: a patient with no terminal outcome or exit is at risk until the cutoff.")
            : Message.of("Follow-up is active: a patient is censored when last heard of.");
    List<Answer> answers =
        parts.stream().map(Edition.Part::answer).filter(Objects::nonNull).toList();
    return Stream.of(
            Stream.of(
                followUp,
                Message.of(
                    "Patients count from their entry, and a covariate takes the value that it had at the time.")),
            answers.stream().map(answer -> method(answer, language)),
            answers.stream()
                .map(
                    answer ->
                        answer.parameters().path("missing").asText().equals("impute")
                            ? Message.of(
                                "Where a section says so, missing values are replaced by the median or the mode.")
                            : Message.of("Follow-up that lacks a variable in use is left out.")),
            answers.stream()
                .map(
                    answer ->
                        Message.of(
                            "Confidence limits are at %s%%.",
                            language.number(100 * answer.parameters().path("level").asDouble()))))
        .flatMap(sentences -> sentences)
        .map(language::say)
        .distinct()
        .collect(Collectors.joining(" "));
  }

  private static Message method(Answer answer, Language language) {
    UnaryOperator<String> given = name -> language.word(answer.parameters().path(name).asText());
    String name = answer.analysis().name();
    if (name.endsWith("/proportionality")) {
      return Message.of(
          "Proportionality is checked by a score test for a change of the effects over time.");
    }
    return switch (name.split("/", -1)[0]) {
      case "summary" ->
          Message.of(
              "The limits of shares are of the type %s, and median follow-up is by the reverse Kaplan-Meier curve.",
              answer.parameters().path("interval").asText().equals("plain") ? "Wald" : "Wilson");
      case "surveillance" ->
          Message.of(
              "Incidence is the entries in the %s days to a period's end, per 100,000 of the population. Weeks start on Monday, and the latest periods may still grow as reports come in.",
              given.apply("window"));
      case "kaplan-meier" ->
          Message.of(
              "Survival is estimated by Kaplan-Meier, with Greenwood's variance and limits of the type %s.",
              given.apply("interval"));
      case "cumulative-incidence" ->
          Message.of(
              "Cumulative incidence is estimated by Aalen-Johansen, which allows for competing outcomes.");
      case "rates" -> Message.of("Rates are events over person-time, with exact Poisson limits.");
      case "cox" ->
          Message.of(
              "Hazard ratios are from Cox's model, with ties after %s; any competing outcome is censored.",
              given.apply("ties"));
      case "fine-gray" ->
          Message.of(
              "Subdistribution hazard ratios are from Fine and Gray's model, with its sandwich variance.");
      default ->
          Message.of(
              "The analysis %s follows the page on methods in Riskset's manual.",
              quote(language.say(answer.analysis().title())));
    };
  }
}

package org.riskset.report.edition;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.analysis.CommonParameters;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.language.Language;
import org.riskset.rows.select.Selection;

/** Writes the paragraph that describes an edition's methods. */
public final class MethodsText {
  private MethodsText() {}

  public static String of(Definition definition, List<Edition.Part> parts, Language language) {
    Message followUp =
        definition.followUp() == Definition.FollowUp.PASSIVE
            ? Message.of(
                "Follow-up is passive: a patient with no terminal outcome or exit is at risk until the cutoff.")
            : Message.of("Follow-up is active: a patient is censored when last heard of.");
    List<Presentation> answers =
        parts.stream()
            .map(Edition.Part::answer)
            .filter(Objects::nonNull)
            .map(answer -> new Presentation(answer, language))
            .toList();
    return Stream.of(
            Stream.of(
                followUp,
                Message.of(
                    "Patients count from their entry, and a covariate takes the value that it had at the time.")),
            answers.stream().map(in -> in.answer().analysis().methods().apply(in)),
            answers.stream()
                .map(
                    in ->
                        in.get(CommonParameters.MISSING) == Selection.Missing.IMPUTE
                            ? Message.of(
                                "Where a section says so, missing values are replaced by the median or the mode.")
                            : Message.of("Follow-up that lacks a variable in use is left out.")),
            answers.stream()
                .map(
                    in ->
                        Message.of(
                            "Confidence limits are at %s%%.",
                            language.number(100 * in.get(CommonParameters.LEVEL)))))
        .flatMap(sentences -> sentences)
        .map(language::say)
        .distinct()
        .collect(Collectors.joining(" "));
  }
}

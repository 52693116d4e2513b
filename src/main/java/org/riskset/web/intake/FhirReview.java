package org.riskset.web.intake;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.intake.fhir.propose.CodeCount;
import org.riskset.intake.fhir.propose.CodeSurvey;
import org.riskset.intake.fhir.propose.FhirProposal;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.question.Interview;
import org.riskset.language.Language;
import org.riskset.render.text.FormattedTable;
import org.riskset.web.shared.Field;

/**
 * What the import pages show for a FHIR file: what it holds, and the choices that define the
 * cohort.
 *
 * @param fields the form fields, in a group for each kind of question. There are none if an earlier
 *     mapping is used.
 */
public record FhirReview(FormattedTable contents, List<List<Field>> fields, List<String> notes) {
  private static final int CODES_SHOWN = 4;

  static FhirReview of(
      FhirProposal proposal, Preview preview, QuestionFields fields, Language language) {
    Map<String, List<Field>> groups = new LinkedHashMap<>();
    for (Interview.Decision decision : preview.interview().decisions()) {
      String about = decision.question().about();
      if (FhirProposal.defines(decision.question())) {
        groups
            .computeIfAbsent(about, none -> new ArrayList<>())
            .add(
                about.equals(FhirProposal.SEARCH)
                    ? search(fields.text(decision), language)
                    : fields.list(decision));
      }
    }
    return new FhirReview(
        contents(proposal.survey(), language),
        List.copyOf(groups.values()),
        preview.notes().stream().map(language::say).toList());
  }

  private static Field search(Field box, Language language) {
    return box.hinted(
        language.say(
            Message.of(
                "A word of the name, or a group of codes such as I63* I64, where * stands for any ending. Separate several searches with a semicolon.")));
  }

  private static FormattedTable contents(CodeSurvey survey, Language language) {
    List<List<String>> rows = new ArrayList<>();
    survey
        .export()
        .counts()
        .forEach(
            (type, count) -> {
              List<CodeCount> codes = survey.codes(type);
              List<Message> commonest =
                  codes.stream()
                      .limit(CODES_SHOWN)
                      .map(
                          code ->
                              Message.of("%s (%s)", code.title(), language.number(code.count())))
                      .toList();
              rows.add(
                  List.of(
                      type,
                      language.number(count),
                      language.say(Message.list(commonest, codes.size()))));
            });
    return new FormattedTable(
        language.say(Message.of("The FHIR resources in the file")),
        "resources",
        Stream.of(Message.of("Resource"), Message.of("How many"), Message.of("Commonest codes"))
            .map(language::say)
            .toList(),
        0,
        rows,
        0);
  }
}

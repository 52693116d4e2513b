package org.riskset.web.intake;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.intake.fhir.propose.FhirProposal;
import org.riskset.intake.preview.Preview;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.propose.Proposal;
import org.riskset.intake.question.FormatQuestions;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.result.Causes;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.ReadBack;
import org.riskset.language.Language;
import org.riskset.render.chart.Charts;
import org.riskset.render.chart.PageChart;
import org.riskset.render.chart.TimelineChart;
import org.riskset.render.text.FormattedTable;
import org.riskset.result.chart.Curve;
import org.riskset.stats.Estimate;
import org.riskset.stats.curve.KaplanMeier;
import org.riskset.web.shared.Field;

/**
 * What the import pages show for a file: its open questions, or else the result of a dry run.
 *
 * @param fhir present if the file is FHIR
 * @param questions the form fields of each open question
 * @param decisions the decisions already taken, which the user can change
 * @param checked a digest of what the dry run read, which the import must still match
 */
public record FileReview(
    @Nullable FormattedTable sample,
    @Nullable FhirReview fhir,
    List<List<Field>> questions,
    List<Field> decisions,
    @Nullable FormattedTable unused,
    @Nullable Check check,
    String checked) {
  private static final int SAMPLE_ROWS = 5;
  private static final int MOST_CAUSES = 25;

  /** The number of fields in a form is limited. */
  private static final int MOST_FIELDS = 300;

  /**
   * What a dry run found.
   *
   * @param leftOut the patients who have a problem
   * @param importable whether the rest could be stored
   */
  public record Check(
      String summary,
      String counts,
      @Nullable PageChart curve,
      String median,
      List<Example> examples,
      List<Cause> causes,
      int moreCauses,
      int leftOut,
      boolean conflicts,
      boolean importable,
      List<String> notes) {}

  /** A patient's rows beside their timeline. */
  public record Example(FormattedTable rows, String timeline) {}

  /** Problems with one cause, their rows, and the form fields that would fix them. */
  public record Cause(String message, String rows, List<Field> remedy) {}

  static FileReview of(
      Preview preview,
      @Nullable ImportReport report,
      String checked,
      QuestionFields fields,
      Language language) {
    Set<String> inPlace = new HashSet<>();
    Check check =
        report == null
            ? null
            : check(preview, report, causes(preview, report, inPlace, fields, language), language);
    List<Interview.Decision> decisions =
        preview.interview().decisions().stream()
            .filter(decision -> !inPlace.contains(decision.question().id()))
            .filter(
                decision -> preview.fhir().isEmpty() || !FhirProposal.defines(decision.question()))
            .toList();
    List<Question> open =
        decisions.stream()
            .filter(Interview.Decision::isOpen)
            .map(Interview.Decision::question)
            .filter(question -> report == null)
            .toList();
    // Format questions come first, because their answers may remove the other questions.
    List<Question> first = open.stream().filter(FormatQuestions::isOne).toList();
    return new FileReview(
        preview.proposal().map(proposal -> sample(proposal.file(), language)).orElse(null),
        preview.fhir().map(fhir -> FhirReview.of(fhir, preview, fields, language)).orElse(null),
        (first.isEmpty() ? open : first).stream().limit(MOST_FIELDS / 2).map(fields::open).toList(),
        IntStream.range(0, decisions.size())
            .filter(
                index ->
                    !decisions.get(index).isOpen()
                        && (index < MOST_FIELDS || decisions.get(index).given() != null))
            .mapToObj(index -> fields.decided(decisions.get(index)))
            .toList(),
        preview
            .proposal()
            .filter(proposal -> report != null)
            .map(proposal -> unused(proposal, language))
            .orElse(null),
        check,
        checked);
  }

  private static FormattedTable sample(FileProfile file, Language language) {
    List<List<String>> rows =
        file.sample().stream()
            .limit(SAMPLE_ROWS)
            .map(
                line ->
                    file.columns().stream()
                        .map(column -> Problem.shortened(line.cell(column.index())))
                        .toList())
            .toList();
    return new FormattedTable(
        language.say(Message.of("The first of %s rows", language.number(file.rows()))),
        "sample",
        file.sheet().columns(),
        0,
        rows,
        0);
  }

  private static @Nullable FormattedTable unused(Proposal proposal, Language language) {
    List<List<String>> rows = new ArrayList<>();
    proposal.unused().forEach((column, why) -> rows.add(List.of(column.name(), language.say(why))));
    return rows.isEmpty()
        ? null
        : new FormattedTable(
            language.say(Message.of("Columns that are left out")),
            "unused",
            List.of(language.word("column"), language.say(Message.of("Why"))),
            0,
            rows,
            0);
  }

  private static List<Cause> causes(
      Preview preview,
      ImportReport report,
      Set<String> asked,
      QuestionFields fields,
      Language language) {
    Map<String, Interview.Decision> answered = new HashMap<>();
    preview.interview().decisions().stream()
        .filter(decision -> decision.given() != null)
        .forEach(decision -> answered.put(decision.question().id(), decision));
    List<Cause> causes = new ArrayList<>();
    for (Causes.Cause cause : report.problems().causes().stream().limit(MOST_CAUSES).toList()) {
      Optional<Question> question = preview.remedy(cause);
      List<Field> remedy =
          question
              .filter(one -> asked.add(one.id()))
              .map(
                  one ->
                      answered.containsKey(one.id())
                          ? List.of(fields.decided(requireNonNull(answered.get(one.id()))))
                          : fields.open(one))
              .orElse(List.of());
      List<Message> places =
          cause.examples().stream()
              .filter(problem -> problem.row() != null)
              .map(Problem::place)
              .toList();
      causes.add(
          new Cause(
              language.say(question.isPresent() ? cause.headline() : cause.message()),
              places.isEmpty()
                  ? ""
                  : language.say(Message.of("Rows: %s", Message.list(places, cause.count()))),
              remedy));
    }
    return causes;
  }

  private static Check check(
      Preview preview, ImportReport report, List<Cause> causes, Language language) {
    ImportReport.Problems problems = report.problems();
    ReadBack readBack = report.summary().patients() == 0 ? null : report.readBack();
    // FhirReview shows the notes of a FHIR preview beside its choices.
    Stream<Message> notes =
        Stream.concat(
            report.notes().stream(),
            preview.fhir().isPresent() ? Stream.empty() : preview.notes().stream());
    return new Check(
        language.say(report.summary().inWords(language)),
        language.say(
            Message.of(
                "Rows: %s. Events to record: %s. New patients: %s. Corrections: %s.",
                report.rows(), report.appended(), report.enrolled(), report.corrected())),
        readBack == null ? null : curve(readBack, language),
        readBack == null ? "" : language.say(median(readBack, language)),
        readBack == null
            ? List.of()
            : readBack.examples().stream()
                .map(
                    example ->
                        example(
                            readBack.definition(), example, preview.fhir().isPresent(), language))
                .toList(),
        causes,
        problems.causes().size() - causes.size(),
        problems.skipped().values().stream().mapToInt(Integer::intValue).sum(),
        problems.causes().stream()
            .anyMatch(cause -> cause.first().reason() == Problem.Reason.CONFLICT),
        readBack != null,
        notes.map(language::say).toList());
  }

  private static @Nullable PageChart curve(ReadBack readBack, Language language) {
    List<Curve.Point> points =
        readBack.curve().stream()
            .map(
                at ->
                    Curve.Point.at(
                        at.time(),
                        new Estimate(at.estimate(), Double.NaN, at.lower(), at.upper()),
                        at.censored()))
            .toList();
    return points.isEmpty()
        ? null
        : Charts.survival(points, readBack.definition().unit(), language);
  }

  private static Message median(ReadBack readBack, Language language) {
    Definition definition = readBack.definition();
    double median =
        KaplanMeier.of(readBack.risk()).quantile(0.5, KaplanMeier.QuantileRule.MIDPOINT).estimate();
    String outcome =
        requireNonNullElse(
            definition.outcomes().get(0).label(), definition.outcomes().get(0).name());
    return Double.isNaN(median)
        ? Message.of("The Kaplan-Meier curve of %s. It does not fall to one half.", outcome)
        : Message.of(
            "The Kaplan-Meier curve of %s. It falls to one half at %s %s.",
            outcome, language.number(median), language.word(Words.of(definition.unit())));
  }

  /** A table's columns have the file's own names. Those shown for FHIR are ours, and translated. */
  private static Example example(
      Definition definition, ReadBack.Example example, boolean fhir, Language language) {
    List<String> columns =
        Stream.concat(
                Stream.of(language.word("row")),
                example.columns().stream().map(name -> fhir ? language.word("fhir " + name) : name))
            .toList();
    List<List<String>> rows =
        example.rows().stream()
            .map(row -> Stream.concat(Stream.of("" + row.number()), row.cells().stream()).toList())
            .toList();
    Message title =
        rows.size() < example.rowCount()
            ? Message.of(
                "Patient %s: the first %s of %s rows",
                example.patient(), rows.size(), example.rowCount())
            : Message.of("Patient %s", example.patient());
    return new Example(
        new FormattedTable(language.say(title), "rows", columns, 0, rows, 0),
        TimelineChart.draw(definition, example.timeline(), example.facts(), language));
  }
}

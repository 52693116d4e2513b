package org.riskset.intake.preview;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.format.Line;
import org.riskset.intake.fhir.propose.CodeCount;
import org.riskset.intake.fhir.propose.CodeSurvey;
import org.riskset.intake.fhir.propose.FhirProposal;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.propose.Proposal;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.Question;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.ImportReportJson;
import org.riskset.intake.result.ImportResponse;
import org.riskset.intake.result.ReadBackJson;
import org.riskset.language.Language;

/** A preview as the API gives it. FHIR has {@code resources}, and no columns or rows. */
record PreviewJson(
    int rowCount,
    List<String> columns,
    List<List<String>> rows,
    List<Contents> contents,
    List<String> sheets,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<Resources> resources,
    JsonNode definition,
    JsonNode mapping,
    List<Asked> questions,
    List<Asked> decisions,
    List<Unused> unused,
    List<String> notes,
    @Nullable Trial trial) {
  private static final int SHOWN_ROWS = 10;
  private static final int MOST_VALUES = 50;

  /** What a column holds. */
  record Contents(String column, List<ValueCount> values, Column.Kind kind, int blank) {
    static Contents of(Column column) {
      return new Contents(column.name(), ValueCount.of(column), column.kind(), column.blank());
    }
  }

  /** The resources of one type, and their commonest codes. */
  record Resources(String resource, int count, List<Code> codes) {
    static Resources of(String type, int count, CodeSurvey survey) {
      return new Resources(
          type,
          count,
          survey.codes(type).stream().limit(FhirProposal.MOST_LISTED).map(Code::of).toList());
    }
  }

  /** A code as a mapping writes it, and the commonest unit of its numbers if it has any. */
  record Code(String code, String display, int count, @Nullable String unit) {
    static Code of(CodeCount found) {
      return new Code(
          found.coding().token(),
          found.coding().display(),
          found.count(),
          found.unit().isEmpty() ? null : found.unit());
    }
  }

  /** A value, and the number of rows that have it. */
  record ValueCount(String value, int rows) {
    /** Lists a column's values, or none if it has too many. */
    static List<ValueCount> of(Column column) {
      return column.hasAtMost(MOST_VALUES)
          ? column.counts().entrySet().stream()
              .map(count -> new ValueCount(count.getKey(), count.getValue()))
              .toList()
          : List.of();
    }
  }

  /**
   * A question, open or decided.
   *
   * @param values absent if the question is about no column
   * @param answer absent while the question is open
   */
  record Asked(
      String id,
      String about,
      String message,
      @Nullable String column,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<ValueCount> values,
      List<Choice> choices,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String answer) {
    static Asked of(Interview.Decision decision) {
      Question question = decision.question();
      Column column = question.column();
      return new Asked(
          question.id(),
          question.about(),
          question.message().toString(),
          column == null ? null : column.name(),
          column == null ? null : ValueCount.of(column),
          question.choices().stream().map(Choice::of).toList(),
          decision.answer());
    }
  }

  /** A possible answer. */
  record Choice(String value, String label, @Nullable String detail) {
    static Choice of(Question.Choice choice) {
      return new Choice(
          choice.value(), choice.label().toString(), Objects.toString(choice.detail(), null));
    }
  }

  /** A column that the mapping leaves out, and why. */
  record Unused(String column, String reason) {}

  /** The report of a dry run, without the fields that need an existing cohort. */
  record Trial(
      int rows,
      long appended,
      int enrolled,
      int problemCount,
      ImportReportJson.Summary summary,
      List<ImportReportJson.Cause> causes,
      List<ImportReportJson.ListedProblem> problems,
      Map<String, Integer> skipped,
      List<String> notes,
      @JsonUnwrapped @Nullable ReadBackJson readBack) {
    static Trial of(ImportReport dryRun) {
      ImportResponse response = ImportResponse.of(dryRun, Language.EN);
      ImportReportJson report = response.report();
      return new Trial(
          report.rows(),
          report.appended(),
          report.enrolled(),
          report.problemCount(),
          report.summary(),
          report.causes(),
          report.problems(),
          report.skipped(),
          report.notes(),
          response.readBack());
    }
  }

  static PreviewJson of(Preview preview) {
    return preview
        .fhir()
        .map(fhir -> ofFhir(preview, fhir.survey()))
        .orElseGet(() -> ofTable(preview));
  }

  private static List<Asked> asked(Preview preview, boolean open) {
    return preview.interview.decisions().stream()
        .filter(decision -> decision.isOpen() == open)
        .map(Asked::of)
        .toList();
  }

  private static PreviewJson ofFhir(Preview preview, CodeSurvey survey) {
    List<Resources> resources =
        survey.export().counts().entrySet().stream()
            .map(type -> Resources.of(type.getKey(), type.getValue(), survey))
            .toList();
    return new PreviewJson(
        survey.export().resources(),
        List.of(),
        List.of(),
        List.of(),
        List.of(),
        resources,
        preview.cohort.json(),
        preview.mapping(),
        asked(preview, true),
        asked(preview, false),
        List.of(),
        Stream.concat(survey.export().notes().stream(), preview.notes().stream())
            .map(Message::toString)
            .toList(),
        preview.trial().map(Trial::of).orElse(null));
  }

  private static PreviewJson ofTable(Preview preview) {
    Proposal proposal = preview.proposal().orElseThrow(preview::undecodable);
    FileProfile file = proposal.file();
    return new PreviewJson(
        file.rows(),
        file.sheet().columns(),
        file.sample().stream().limit(SHOWN_ROWS).map(line -> cells(file, line)).toList(),
        file.columns().stream().map(Contents::of).toList(),
        file.sheet().sheets(),
        null,
        preview.cohort.json(),
        proposal.mapping(),
        asked(preview, true),
        asked(preview, false),
        proposal.unused().entrySet().stream()
            .map(entry -> new Unused(entry.getKey().name(), entry.getValue().toString()))
            .toList(),
        Stream.concat(file.notes().stream(), preview.notes().stream())
            .map(Message::toString)
            .toList(),
        preview.trial().map(Trial::of).orElse(null));
  }

  private static List<String> cells(FileProfile file, Line line) {
    return file.columns().stream().map(column -> line.cell(column.index())).toList();
  }
}

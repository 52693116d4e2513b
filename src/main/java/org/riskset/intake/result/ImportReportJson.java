package org.riskset.intake.result;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.format.Line;
import org.riskset.language.Language;

/**
 * An {@link ImportReport} as the API gives it and as a job stores it, with its messages in one
 * language. A report that release 0.1.0 stored has no summary, causes or sheets, which then read as
 * empty.
 *
 * @param skipped the number of patients left out, by reason
 */
public record ImportReportJson(
    long position,
    @JsonProperty("import") @Nullable Integer number,
    int rows,
    long appended,
    int enrolled,
    int corrected,
    int problemCount,
    Summary summary,
    List<Cause> causes,
    List<ListedProblem> problems,
    Map<String, Integer> skipped,
    List<String> notes) {

  /** The figures of a {@link FileSummary}, and the same as a sentence. */
  public record Summary(
      int patients, Map<String, Integer> outcomes, FollowUp followUp, String text) {
    static Summary of(FileSummary summary, Language language) {
      return new Summary(
          summary.patients(),
          summary.outcomes(),
          new FollowUp(summary.shortest(), summary.median(), summary.longest()),
          language.say(summary.inWords(language)));
    }
  }

  /** The patients' times under observation. */
  public record FollowUp(double min, double median, double max) {}

  /** Problems that one change would fix. */
  public record Cause(
      int count,
      String reason,
      @Nullable String column,
      @Nullable String value,
      @Nullable String remedy,
      String message,
      List<Cell> examples) {
    static Cause of(Causes.Cause cause, Language language) {
      Problem first = cause.first();
      return new Cause(
          cause.count(),
          Words.of(first.reason()),
          first.column(),
          cause.value(),
          first.remedy() == null ? null : Words.of(first.remedy()),
          language.say(cause.message()),
          cause.examples().stream().map(Cell::of).toList());
    }
  }

  /** A cell that has a problem. Only a problem in FHIR has a file. */
  public record Cell(
      @Nullable String sheet,
      @Nullable Integer row,
      @Nullable String value,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String file) {
    static Cell of(Problem problem) {
      return new Cell(
          problem.sheet(),
          problem.row(),
          problem.value(),
          problem.origin() == null ? null : problem.origin().file());
    }

    /** Names its row, which it must have, with its sheet or its file. */
    public Message place() {
      int number = requireNonNull(row);
      return file == null ? Line.place(number, sheet) : Problem.Origin.place(number, file);
    }
  }

  /** A {@link Problem} in the report's list. Only one in FHIR has a file and a resource. */
  public record ListedProblem(
      @Nullable String sheet,
      @Nullable Integer row,
      @Nullable String column,
      @Nullable String value,
      @Nullable String patient,
      String reason,
      String message,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String file,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable String resource) {
    static ListedProblem of(Problem problem, Language language) {
      return new ListedProblem(
          problem.sheet(),
          problem.row(),
          problem.column(),
          problem.value(),
          problem.patient(),
          Words.of(problem.reason()),
          language.say(problem.message()),
          problem.origin() == null ? null : problem.origin().file(),
          problem.origin() == null ? null : problem.origin().resource());
    }
  }

  public static ImportReportJson of(ImportReport report, Language language) {
    ImportReport.Problems problems = report.problems();
    Map<String, Integer> skipped = new LinkedHashMap<>();
    problems.skipped().forEach((reason, patients) -> skipped.put(Words.of(reason), patients));
    return new ImportReportJson(
        report.position(),
        report.number(),
        report.rows(),
        report.appended(),
        report.enrolled(),
        report.corrected(),
        problems.count(),
        Summary.of(report.summary(), language),
        problems.causes().stream().map(cause -> Cause.of(cause, language)).toList(),
        problems.listed().stream().map(problem -> ListedProblem.of(problem, language)).toList(),
        skipped,
        report.notes().stream().map(language::say).toList());
  }

  public int patientsSkipped() {
    return skipped.values().stream().mapToInt(Integer::intValue).sum();
  }
}

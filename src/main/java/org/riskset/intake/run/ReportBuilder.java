package org.riskset.intake.run;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.ImportCounts;
import org.riskset.intake.read.MappedFile;
import org.riskset.intake.result.Causes;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem;
import org.riskset.intake.result.ReadBack;

/** Gathers an import's report as its patients are accepted or left out. */
final class ReportBuilder {
  /** This is enough to fix a file. More would be the same fault on every row. */
  private static final int MOST_LISTED = 50_000;

  final ImportCounts counts = new ImportCounts();
  private final PatientFile file;
  private final boolean links;
  private final List<Problem> problems = new ArrayList<>();
  private final Causes causes = new Causes();
  private final Map<Problem.Reason, Integer> skipped = new EnumMap<>(Problem.Reason.class);
  private final FollowUpTally followUp;
  private final @Nullable ExamplePatients examples;
  private int problemCount;

  /**
   * Starts with no patients.
   *
   * @param readBack whether the report also has a curve and some patients' histories
   * @param links whether the file only adds to known patients
   */
  ReportBuilder(PatientFile file, boolean readBack, boolean links) {
    this.file = file;
    this.links = links;
    followUp = new FollowUpTally(file.layout().definition(), readBack);
    examples = readBack ? new ExamplePatients(file.layout()) : null;
  }

  /** Leaves a patient out. A cell that is read for two purposes is one problem. */
  void refuse(List<Problem> found) {
    skipped.merge(found.get(0).reason(), 1, Integer::sum);
    for (Problem problem : new LinkedHashSet<>(found)) {
      causes.add(problem);
      if (problemCount++ < MOST_LISTED) {
        problems.add(problem);
      }
    }
  }

  /** Accepts a patient, with their history as it will be after the import. */
  void accept(MappedFile.Rows rows, FileFacts facts, History history, @Nullable Timeline timeline) {
    facts.tally.forEach(counts::add);
    if (!links && facts.facts.size() == 1) {
      counts.add(ImportCounts.Case.NO_FOLLOW_UP);
    }
    if (timeline != null) {
      followUp.add(timeline);
      if (examples != null) {
        examples.offer(rows, history, timeline);
      }
    }
  }

  boolean hasProblems() {
    return problemCount > 0;
  }

  ImportReport build(
      long position, @Nullable Integer number, long appended, int enrolled, int corrected) {
    problems.sort(
        Comparator.comparing(
                (Problem problem) ->
                    problem.origin() != null
                        ? problem.origin().file()
                        : requireNonNullElse(problem.sheet(), ""))
            .thenComparing(problem -> requireNonNullElse(problem.row(), 0)));
    List<Message> notes = new ArrayList<>(file.notes());
    if (links) {
      notes.add(
          Message.of(
              "The file adds to known patients, and enrols nobody. To enrol from it, map entry or set link to false."));
    }
    notes.addAll(counts.notes(file.layout().definition(), file.layout().firstEnd()));
    return new ImportReport(
        position,
        number,
        file.rows(),
        appended,
        enrolled,
        corrected,
        new ImportReport.Problems(problems, problemCount, causes.list(), skipped),
        notes,
        followUp.summary(),
        examples == null
            ? null
            : new ReadBack(file.layout().definition(), followUp.riskTable(), examples.chosen()));
  }
}

package org.riskset.intake.run;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.timeline.History;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.merge.IdentifierDecision;
import org.riskset.intake.merge.ImportDecision;
import org.riskset.intake.merge.Reconciliation;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.MappedFile;
import org.riskset.intake.read.Progress;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.ImportReport;
import org.riskset.intake.result.Problem.Reason;

/** A dry run into a cohort that does not exist yet. It needs no database. */
public final class TrialImport {
  private static final Recorded.Stamp STAMP = new Recorded.Stamp(Instant.EPOCH, "", null);

  private final PatientFile file;
  private final ReportBuilder report;
  private final Reconciliation.Terms terms;
  private final EventRules rules;
  private long events;
  private int enrolled;

  private TrialImport(PatientFile file, Definition definition) {
    this.file = file;
    report = new ReportBuilder(file, true, false);
    terms = new Reconciliation.Terms(file, Set.of(), Set.of());
    rules = new EventRules(definition, Instant.now());
  }

  /** The report lists the problems, and describes the patients who have none. */
  public static ImportReport run(
      Path path, String fileName, ImportMapping mapping, Definition definition) {
    try (PatientFile file =
        Importer.reading(() -> mapping.open(path, fileName, definition, new Progress()))) {
      TrialImport trial = new TrialImport(file, definition);
      file.forEachPatient(trial::take, trial.report::refuse);
      return trial.report.build(0, null, trial.events, trial.enrolled, 0);
    } catch (FileRefusal refusal) {
      return refusal.report();
    }
  }

  private void take(MappedFile.Rows patient) {
    FileFacts facts = file.facts(patient, History.EMPTY, Set.of());
    ImportDecision decision = ImportDecision.decide(terms, facts, History.EMPTY, false, null);
    IdentifierDecision identifiers =
        IdentifierDecision.decide(
            terms,
            patient.patient(),
            facts.identifiers,
            new IdentifierDecision.Known(
                History.EMPTY, List.of(), patient.patient()::equals, value -> false),
            false);
    if (!decision.problems().isEmpty() || !identifiers.problems().isEmpty()) {
      report.refuse(
          Stream.concat(decision.problems().stream(), identifiers.problems().stream()).toList());
      return;
    }
    try {
      List<Recorded> recorded = new ArrayList<>();
      for (Event event : decision.events()) {
        rules.check(event);
        recorded.add(new Recorded(recorded.size() + 1, event, STAMP));
      }
      History history = new History(recorded);
      report.accept(patient, facts, history, history.check(file.layout().definition()));
      decision.tally().forEach(report.counts::add);
      events += recorded.size();
      enrolled += recorded.isEmpty() ? 0 : 1;
    } catch (Refusal refusal) {
      report.refuse(
          List.of(
              file.problem(
                  patient.lines().get(0),
                  -1,
                  patient.patient(),
                  Reason.IMPOSSIBLE_HISTORY,
                  refusal.detail())));
    }
  }
}

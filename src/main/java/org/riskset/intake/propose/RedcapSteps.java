package org.riskset.intake.propose;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.format.redcap.RedcapColumn;
import org.riskset.format.redcap.RedcapHeader;
import org.riskset.format.redcap.RedcapNames;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.profile.PatientGroups;
import org.riskset.intake.profile.PersonalColumns;
import org.riskset.intake.profile.SparseRows;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.redcap.DictionaryField;
import org.riskset.intake.redcap.Instrument;
import org.riskset.intake.redcap.InstrumentDates;
import org.riskset.intake.redcap.MappedInstruments;
import org.riskset.intake.redcap.RedcapProject;

/**
 * Proposes a mapping for a REDCap export. Its id and its layout are known. The usual steps then
 * find the status, the end and the entry, with each patient's facts repeated on all of their rows.
 */
final class RedcapSteps {
  private static final int MOST_IDENTIFIERS = 20;

  private final ProposalDraft plan;
  private final RedcapProject project;
  private final RedcapHeader header;

  private RedcapSteps(ProposalDraft plan, RedcapProject project) {
    this.plan = plan;
    this.project = project;
    header = plan.file.sheet().redcap().orElseThrow();
  }

  static void run(ProposalDraft plan, RedcapProject project) {
    RedcapSteps steps = new RedcapSteps(plan, project);
    steps.setAddedColumnsAside();
    steps.chooseId().ifPresent(steps::run);
  }

  private void setAddedColumnsAside() {
    for (Column column : plan.file.columns()) {
      if (column.name().equals(RedcapNames.GROUP) && column.filled() > 0) {
        plan.take(Role.SITE, column);
      } else if (header.isFormStatus(column.index())) {
        plan.unused.put(
            column, Message.of("It is REDCap's mark of how far an instrument is filled in."));
      } else if (header.isAdded(column.index())) {
        plan.unused.put(column, Message.of("REDCap adds it to describe the row or the survey."));
      } else if (header.isMissingBox(column.index())) {
        plan.unused.put(
            column,
            Message.of("It is a missing data code. Where it is ticked, the field is unknown."));
      } else if (project.field(column).filter(DictionaryField::isUpload).isPresent()) {
        plan.unused.put(column, Message.of("It is an uploaded file or a signature."));
      } else if (project.field(column).filter(DictionaryField::movesWithToday).isPresent()) {
        plan.unused.put(
            column,
            Message.of(
                "It is calculated from the day on which its form was last saved, and not from the entry."));
      }
    }
    List<String> unknown = project.undeclared(header);
    if (!unknown.isEmpty()) {
      plan.notes.add(
          Message.of(
              "Columns that were not found in the data dictionary, and were judged by their values: %s.",
              RedcapProject.listed(unknown)));
    }
  }

  private Optional<Column> chooseId() {
    List<Column> offered =
        plan.free().filter(column -> column.isFull() && !column.isDate()).toList();
    Optional<Column> first =
        project.hasDictionary()
            ? plan.file.find(project.idField())
            : offered.stream()
                .findFirst()
                .filter(column -> column.index() == 0 || column.isNamed(ColumnName.PATIENT));
    return plan.column(
        plan.ask(
            "patient",
            Message.of("Which column identifies the patient?"),
            Stream.concat(first.stream(), offered.stream()).distinct().toList(),
            List.of(),
            first.map(Question::valueOf).orElse(null)));
  }

  private void run(Column chosen) {
    FileProfile whole = plan.file.withWholePatients(chosen);
    Column id = whole.columns().get(chosen.index());
    PatientGroups patients = new PatientGroups(id);
    plan.file = whole;
    plan.patients = patients;
    plan.take(Role.PATIENT, id);
    takeIdentifiers();

    List<Instrument> instruments = Instrument.all(whole, id, patients);
    InstrumentDates dates = new InstrumentDates(plan, instruments);
    plan.isOfPatient = dates::isOfPatient;
    plan.isRepeated =
        column -> instruments.stream().anyMatch(own -> own.repeats() && own.has(column));
    plan.isDated = dates::isDated;
    plan.mayBeDateField =
        column -> (dates.isDated(column) || dates.isAtEntry(column)) && !identifies(column);
    boolean dated = dates.findVisits();
    boolean classic =
        patients.laterRows() == 0
            && dates.visitDates().isEmpty()
            && Stream.of(RedcapNames.EVENT, RedcapNames.REPEAT_INSTANCE)
                .noneMatch(header.names()::contains);
    fillRows(id, patients, dates);
    if (!dated || !followUp(dates, classic)) {
      showCovariatesSoFar(dates);
    }
    warnOfHiddenBoxes();
    MappedInstruments mapped = new MappedInstruments(plan);
    if (!classic) {
      mapped.writeDates(dates);
    }
    if (plan.cohort.isNew() && project.hasDictionary()) {
      mapped.describe(project, instruments);
    }
    plan.file = whole;
    plan.ends.replaceAll(end -> whole.columns().get(end.index()));
  }

  private boolean identifies(Column column) {
    return project.field(column).filter(DictionaryField::identifies).isPresent();
  }

  /** A date that is marked as an identifier stays free, since it may be the birth or the entry. */
  private void takeIdentifiers() {
    if (!plan.cohort.isNew()) {
      IdentifierStep.run(plan);
    }
    for (Column column : plan.free().filter(free -> identifies(free) && !free.isDate()).toList()) {
      boolean fits =
          plan.cohort.isNew()
              && column.declaredType() != RedcapColumn.Type.PROSE
              && column.labels().isEmpty()
              && plan.isConstant(column)
              && plan.mapping.path("identifiers").size() < MOST_IDENTIFIERS;
      if (fits) {
        Identifier.Kind kind =
            PersonalColumns.find(column, plan.patients)
                .filter(found -> found.sure() || found.kind() != Identifier.Kind.PHONE)
                .map(PersonalColumns.Finding::kind)
                .orElse(Identifier.Kind.TEXT);
        IdentifierStep.decide(plan, column, IdentifierStep.IDENTIFIER + Words.of(kind));
      } else {
        plan.unused.put(
            column, Message.of("The data dictionary shows that it identifies a person."));
      }
    }
    if (plan.cohort.isNew() && plan.mapping.path("identifiers").size() < MOST_IDENTIFIERS) {
      IdentifierStep.run(plan);
    }
  }

  /** With no visits, the steps see one row for each patient. */
  private void fillRows(Column id, PatientGroups patients, InstrumentDates dates) {
    List<Column> visits = dates.visitDates();
    plan.file =
        SparseRows.fill(
            plan.file, patients, visits, column -> visits.isEmpty() || dates.isOfPatient(column));
    plan.layout = visits.isEmpty() ? Layout.PATIENTS : Layout.VISITS;
    plan.patients =
        visits.isEmpty() ? null : new PatientGroups(plan.file.columns().get(id.index()));
    plan.rowTime = visits.isEmpty() ? null : plan.file.columns().get(visits.get(0).index());
  }

  /** Runs the usual steps. Returns whether they got as far as the covariates. */
  private boolean followUp(InstrumentDates dates, boolean classic) {
    RepeatsStep repeats = new RepeatsStep(plan);
    if (classic && !repeats.find()) {
      return false;
    }
    StatusStep status = new StatusStep(plan);
    status.findColumn();
    boolean timed = EndStep.run(plan) && EntryStep.run(plan);
    status.write();
    if (!timed || plan.statusIsOpen) {
      return false;
    }
    dates.decideOthers();
    List<Column> during = OtherTimesStep.run(plan);
    repeats.write();
    warnOfOtherStatuses();
    dates.setOthersAside();
    CovariateStep.run(plan, during);
    Proposal.chooseEvent(plan);
    return true;
  }

  private void warnOfOtherStatuses() {
    List<String> others =
        plan.flags().stream().filter(StatusStep::isStatus).map(Column::name).toList();
    if (!others.isEmpty()) {
      plan.notes.add(
          Message.of(
              "Outcomes that are recorded only in %s are not imported, because a mapping has one status column.",
              RedcapProject.listed(others)));
    }
  }

  /** An export has the same zeros for a hidden checkbox field as for one with nothing ticked. */
  private void warnOfHiddenBoxes() {
    List<String> fields =
        plan.file.columns().stream()
            .filter(column -> !plan.isFree(column) && !plan.unused.containsKey(column))
            .flatMap(column -> project.field(column).stream())
            .filter(DictionaryField::isHideableCheckbox)
            .map(DictionaryField::name)
            .distinct()
            .toList();
    if (!fields.isEmpty()) {
      plan.notes.add(
          Message.of(
              "Branching logic may hide these checkbox fields: %s. Where it hid one on a filled-in form, its boxes are read as no, although the question was not asked.",
              String.join(", ", fields.stream().map(Message::quote).toList())));
    }
  }

  /**
   * Proposes the fields that no open question is likely to claim, so that the user sees the cohort.
   */
  private void showCovariatesSoFar(InstrumentDates dates) {
    plan.free()
        .filter(
            column ->
                column.isDate()
                    || StatusStep.isStatus(column)
                    || column.isNamed(ColumnName.FOLLOW_UP, ColumnName.ANY_STATUS))
        .toList()
        .forEach(plan::take);
    dates.setOthersAside();
    CovariateStep.run(plan, List.of());
  }
}

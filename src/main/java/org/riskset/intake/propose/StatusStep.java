package org.riskset.intake.propose;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.cohort.definition.Definition;
import org.riskset.format.cell.ReadOptions;
import org.riskset.intake.mapping.Codes;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.PatientGroups;
import org.riskset.intake.profile.Relations;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.question.StatusCodes;

/** Finds the column that says who had the outcome, and asks what its codes mean. */
final class StatusStep {
  private static final String EVERYONE = "everyone";

  /** A status in words, such as a cause of death, may have more values than one in codes. */
  private static final int MOST_WORDS = 40;

  /** An outcome may recur if more rows follow it at least this often. */
  private static final double RECURRING = 0.03;

  private static final Pattern BRAZILIAN_STATE =
      Pattern.compile(
          "AC|AL|AM|AP|BA|CE|DF|ES|GO|MA|MG|MS|MT|PA|PB|PE|PI|PR|RJ|RN|RO|RR|RS|SC|SE|SP|TO");

  private final ProposalDraft plan;
  private final Map<String, String> meanings = new LinkedHashMap<>();

  StatusStep(ProposalDraft plan) {
    this.plan = plan;
  }

  void findColumn() {
    List<Column> flags = plan.flags();
    List<Column> offered =
        plan.free()
            .filter(
                column ->
                    flags.contains(column)
                        || (column.kind() == Column.Kind.TEXT && column.hasAtMost(MOST_WORDS)))
            .sorted(Comparator.comparing(flag -> !isAnyStatus(flag)))
            .toList();
    String answer =
        plan.ask(
            "status",
            Message.of("Which column says who had the outcome?"),
            offered,
            List.of(
                Choice.of(
                    ProposalDraft.NONE,
                    Message.of(
                        "None: the outcome has a date or time of its own, or the file has no outcomes")),
                Choice.of(EVERYONE, Message.of("None: everyone had the outcome"))),
            propose(flags));
    plan.statusIsOpen = answer == null;
    plan.everyoneHadTheOutcome = EVERYONE.equals(answer);
    plan.status = plan.column(answer).orElse(null);
    if (plan.status != null) {
      plan.take(plan.status);
      askCodes(plan.status);
    }
  }

  private static boolean isAnyStatus(Column flag) {
    return isStatus(flag) || flag.isNamed(ColumnName.ANY_STATUS, ColumnName.OTHER_OUTCOME);
  }

  /** Whether the codes are Brazilian states, since "Estado" means both status and state. */
  static boolean holdsStates(Column flag) {
    return flag.counts().keySet().stream()
        .flatMap(code -> Stream.of(code, flag.labels().labelOf(code)))
        .anyMatch(code -> BRAZILIAN_STATE.matcher(code).matches());
  }

  static boolean isStatus(Column flag) {
    return (flag.isNamed(ColumnName.STATUS, ColumnName.DEATH) && !holdsStates(flag))
        || StatusCodes.areWordsOfLife(flag);
  }

  private @Nullable String propose(List<Column> flags) {
    List<Column> named = ProposalDraft.where(flags, StatusStep::isStatus);
    if (flags.stream().noneMatch(StatusStep::isAnyStatus)) {
      boolean dated =
          plan.times().stream()
              .anyMatch(
                  time ->
                      time.isNamed(ColumnName.DEATH)
                          && flags.stream()
                              .allMatch(flag -> Relations.codesThatFill(flag, time).isEmpty()));
      return dated || (plan.cohort.hasPatients() && plan.layout == Layout.VISITS)
          ? ProposalDraft.NONE
          : null;
    }
    boolean rival =
        flags.stream()
            .anyMatch(
                flag ->
                    !named.contains(flag)
                        && flag.hasAtMost(3)
                        && flag.isNamed(ColumnName.OTHER_OUTCOME)
                        && !named.stream().allMatch(c -> c.isNamed(ColumnName.STATUS)));
    return rival || (flags.size() > 1 && hasSeveralEndpoints()) ? null : ProposalDraft.only(named);
  }

  /**
   * Whether there are several times with a flag each, such as a time to relapse and a time to
   * death.
   */
  private boolean hasSeveralEndpoints() {
    List<Column> times =
        ProposalDraft.where(
            plan.times(),
            time ->
                time.blank() == 0
                    && !time.isNamed(
                        ColumnName.ENTRY,
                        ColumnName.ANY_ENTRY,
                        ColumnName.START,
                        ColumnName.LAST_FREE,
                        ColumnName.MEASURE));
    return plan.layout == Layout.PATIENTS
        && times.stream()
            .anyMatch(
                a ->
                    times.stream()
                        .anyMatch(b -> a.index() < b.index() && Relations.endTogether(a, b)));
  }

  private void askCodes(Column status) {
    List<String> codes = new ArrayList<>(status.counts().keySet());
    // A code that no row has yet may come in a later file. Only its label can say what it means.
    status.labels().codes().stream()
        .filter(
            code ->
                codes.stream().noneMatch(seen -> Codes.loosened(seen).equals(Codes.loosened(code))))
        .filter(code -> StatusCodes.evident(status, code, plan.cohort) != null)
        .toList()
        .forEach(codes::add);
    if (plan.isOfPatient.test(status) && status.blank() > 0) {
      codes.add("");
    } else if (plan.layout != Layout.VISITS) {
      plan.file.sample().stream()
          .map(line -> line.cell(status.index()))
          .filter(ReadOptions::isAlwaysMissing)
          .distinct()
          .forEach(codes::add);
    }
    for (String code : codes) {
      String answer =
          plan.interview.decide(
              StatusCodes.question(status, code, plan.cohort),
              StatusCodes.evident(status, code, plan.cohort));
      if (answer != null) {
        meanings.put(code, answer);
      }
    }
  }

  /** Writes the status into the mapping, once the columns that date it are known. */
  void write() {
    if (plan.ends.size() == 1 && (plan.everyoneHadTheOutcome || endsAtDeath())) {
      writeEveryone(plan.ends.get(0));
    }
    Column column = plan.status;
    if (column == null) {
      return;
    }
    separateEarlierOutcome(column);
    ObjectNode status = plan.mapping.putObject("status").put("column", column.name());
    status.putObject("outcomes");
    status.putArray(StatusCodes.CENSORED);
    boolean lastRow = isRepeatedOnEachRow(column);
    if (lastRow) {
      status.put("lastRow", true);
    }
    meanings.forEach(
        (code, answer) ->
            StatusCodes.write(
                status,
                column.labels().keyOf(code),
                answer,
                plan.cohort,
                lastRow || endsFollowUp(column, code, answer)));
  }

  /** Whether the end is a time of death that no status explains, as in a register of deaths. */
  private boolean endsAtDeath() {
    return plan.status == null
        && !plan.statusIsOpen
        && plan.layout == Layout.PATIENTS
        && !plan.mapping.has("duration")
        && plan.ends.get(0).isNamed(ColumnName.DEATH);
  }

  /**
   * Handles a file with no status in which everyone had the outcome: the end column becomes the
   * outcome's date.
   */
  private void writeEveryone(Column end) {
    List<String> names =
        plan.cohort.isNew()
            ? List.of(CohortPlan.DEATH, StatusCodes.UNNAMED_OUTCOME)
            : plan.cohort.outcomes();
    Question question =
        new Question(
            "status",
            "outcome",
            end,
            Message.of("Which outcome did everyone have?"),
            names.stream().map(StatusCodes::outcomeChoice).toList(),
            plan.cohort.isNew());
    StatusCodes.outcomeOf(plan.interview.decide(question, null))
        .ifPresent(
            name ->
                plan.mapping
                    .withObjectProperty("outcomeDates")
                    .put(plan.cohort.addOutcome(name, plan.layout == Layout.PATIENTS), end.name()));
    if (plan.layout == Layout.PATIENTS) {
      plan.mapping.remove("end");
    }
  }

  /**
   * An outcome such as a relapse, with its own date and later follow-up, does not end follow-up.
   */
  private void separateEarlierOutcome(Column status) {
    if (plan.ends.size() != 2 || plan.layout != Layout.PATIENTS || plan.mapping.has("duration")) {
      return;
    }
    Column dated = plan.ends.get(0);
    Column last = plan.ends.get(1);
    Set<String> filling = Relations.codesThatFill(status, dated);
    List<String> codes =
        meanings.keySet().stream().filter(code -> filling.contains(Codes.loosened(code))).toList();
    String outcome =
        codes.size() == 1 ? StatusCodes.outcomeOf(meanings.get(codes.get(0))).orElse(null) : null;
    Definition existing = plan.cohort.existing();
    if (outcome != null
        && (existing == null
            ? !outcome.equals(CohortPlan.DEATH)
            : !existing.outcomes().get(existing.outcomeIndex(outcome)).terminal())
        && Relations.fillsExactly(status, dated)
        && last.blank() == 0
        && Relations.isOrdered(dated, last)
        && Relations.shareBefore(dated, last) > 0.5) {
      plan.mapping
          .withObjectProperty("outcomeDates")
          .put(plan.cohort.addOutcome(outcome, false), dated.name());
      plan.mapping.put("end", last.name());
      plan.ends.remove(dated);
      meanings.put(codes.get(0), StatusCodes.CENSORED);
    }
  }

  /**
   * Whether the patient's final status is repeated on each of their rows, although the rows date
   * it.
   */
  private boolean isRepeatedOnEachRow(Column status) {
    PatientGroups patients = plan.patients;
    Column time = plan.rowTime;
    if (patients == null || time == null || !isDatedByRows() || !patients.isConstant(status)) {
      return false;
    }
    if (plan.isOfPatient.test(status) || status.filled() == 0) {
      return plan.isOfPatient.test(status);
    }
    return status.counts().keySet().stream()
                .filter(code -> patients.shareFollowed(status, code, time) > RECURRING)
                .count()
            > 1
        || (status.hasAtMost(1)
            && status.blank() > 0
            && patients.shareFollowed(status, status.counts().keySet().iterator().next(), time)
                > RECURRING);
  }

  private boolean isDatedByRows() {
    return plan.layout == Layout.INTERVALS
        || (plan.layout == Layout.VISITS
            && (plan.ends.isEmpty() || plan.ends.contains(plan.rowTime)));
  }

  private boolean endsFollowUp(Column status, String code, String answer) {
    return plan.patients == null
        || plan.rowTime == null
        || !isDatedByRows()
        || answer.equals(Question.OUTCOME + CohortPlan.DEATH)
        || plan.patients.shareFollowed(status, code, plan.rowTime) == 0;
  }
}

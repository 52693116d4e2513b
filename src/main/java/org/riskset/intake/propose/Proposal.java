package org.riskset.intake.propose;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.intake.mapping.CodeLabels;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.mapping.Mapping.Layout;
import org.riskset.intake.profile.Column;
import org.riskset.intake.profile.ColumnName;
import org.riskset.intake.profile.FileProfile;
import org.riskset.intake.profile.Sentinels;
import org.riskset.intake.question.CohortPlan;
import org.riskset.intake.question.Interview;
import org.riskset.intake.question.ProposalDraft;
import org.riskset.intake.question.Question.Choice;
import org.riskset.intake.question.Remedies;
import org.riskset.intake.question.StatusCodes;
import org.riskset.intake.redcap.RedcapProject;
import org.riskset.json.Json;

/**
 * A proposed mapping for a file, as far as its questions have been answered.
 *
 * @param file the file without any rows that the mapping leaves out
 * @param unused the columns that the mapping leaves out, in the file's order, each with its reason
 */
public record Proposal(
    FileProfile file, ObjectNode mapping, Map<Column, Message> unused, List<Message> notes) {

  /** Runs the steps in order. It stops at a step that needs an answer to an open question. */
  public static Proposal of(
      FileProfile file,
      ObjectNode format,
      CohortPlan cohort,
      Interview interview,
      RedcapProject redcap) {
    ProposalDraft plan =
        new ProposalDraft(
            file, interview, cohort, Json.object().put("layout", Words.of(Layout.PATIENTS)));
    if (ExportedLogStep.recognises(file)) {
      ExportedLogStep.run(plan);
    } else if (file.sheet().redcap().isPresent()) {
      RedcapSteps.run(plan, redcap);
    } else {
      takeSteps(plan);
    }
    return finish(plan, format);
  }

  /** Reuses an earlier import's mapping, whose columns the file has. */
  public static Proposal kept(
      FileProfile file,
      ObjectNode mapping,
      ObjectNode format,
      CohortPlan cohort,
      Interview interview) {
    ProposalDraft plan = new ProposalDraft(file, interview, cohort, mapping);
    List<String> names =
        mapping.path("layout").asText().equals(Words.of(Layout.EVENTS))
            ? file.sheet().columns()
            : Mapping.read(mapping).columnNames();
    names.forEach(name -> file.find(name).ifPresent(plan::take));
    plan.free()
        .toList()
        .forEach(
            column -> plan.unused.put(column, Message.of("The earlier import did not use it.")));
    return finish(plan, format);
  }

  private static void takeSteps(ProposalDraft plan) {
    if (!PatientIdStep.run(plan)) {
      return;
    }
    IdentifierStep.run(plan);
    LayoutStep.run(plan);
    RepeatsStep repeats = new RepeatsStep(plan);
    if (plan.layout == null
        || !(plan.layout == Layout.PATIENTS ? repeats.find() : plan.rowTime != null)) {
      return;
    }
    StatusStep status = new StatusStep(plan);
    status.findColumn();
    boolean timed = EndStep.run(plan) && EntryStep.run(plan);
    status.write();
    if (timed && !plan.statusIsOpen) {
      List<Column> during = OtherTimesStep.run(plan);
      repeats.write();
      CovariateStep.run(plan, during);
      chooseEvent(plan);
      warnOfFrequencies(plan);
    }
  }

  private static void warnOfFrequencies(ProposalDraft plan) {
    plan.file.columns().stream()
        .filter(
            column ->
                !plan.mapping.has("patient")
                    && column.isNamed(ColumnName.FREQUENCY)
                    && column.isWhole()
                    && column.distinct() < column.size())
        .forEach(
            column ->
                plan.notes.add(
                    Message.of(
                        "Each row counts as one patient. If %s says how many a row stands for, repeat each row that many times.",
                        column.quoted())));
  }

  /** Chooses which outcome comes first, since analyses use that one by default. */
  static void chooseEvent(ProposalDraft plan) {
    List<String> outcomes = plan.cohort.outcomes();
    if (plan.cohort.isNew() && outcomes.size() > 1) {
      List<Choice> choices = outcomes.stream().map(StatusCodes::outcomeChoice).toList();
      StatusCodes.outcomeOf(
              plan.ask(
                  "event",
                  Message.of("Which outcome is the curve to show?"),
                  List.of(),
                  choices,
                  null))
          .ifPresent(plan.cohort::putFirst);
    }
  }

  private static Proposal finish(ProposalDraft plan, ObjectNode format) {
    plan.mapping.set("format", format);
    Remedies remedies = new Remedies(plan.file, plan.mapping, plan.cohort, plan.interview);
    remedies.apply();
    if (format.isEmpty()) {
      plan.mapping.remove("format");
    }
    Stream<Column> covariates =
        plan.cohort.hasPatients()
            ? Stream.of()
            : plan.file.columns().stream().filter(remedies::isCovariate);
    Stream.concat(covariates, plan.ends.stream().filter(end -> !end.hasAtMost(Column.MOST_CODES)))
        .forEach(column -> doubtful(column).forEach(cell -> remedies.doubt(column, cell)));
    noteIdentifiers(plan);
    Map<Column, Message> unused = new LinkedHashMap<>();
    Set<String> mapped = new HashSet<>();
    collectText(plan.mapping.deepCopy().without("format"), mapped);
    plan.file
        .columns()
        .forEach(column -> reason(plan, column, mapped).ifPresent(why -> unused.put(column, why)));
    return new Proposal(plan.file, plan.mapping, unused, plan.notes);
  }

  /** The values of a column that may stand for "unknown". A labelled level is not in doubt. */
  private static Stream<String> doubtful(Column column) {
    CodeLabels labels = column.labels();
    if (column.isLabelledCodes()) {
      return Stream.of();
    }
    Stream<String> labelled =
        IntStream.range(0, labels.isEmpty() ? 0 : column.size())
            .filter(
                row ->
                    labels.has(column.cell(row))
                        && (Sentinels.isOne(column.value(row))
                            || Sentinels.isLabelOfOne(labels.labelOf(column.cell(row)))))
            .mapToObj(column::cell);
    return Stream.concat(Sentinels.in(column).stream(), labelled).distinct();
  }

  private static void noteIdentifiers(ProposalDraft plan) {
    List<Message> columns =
        plan.mapping
            .path("identifiers")
            .valueStream()
            .map(column -> Message.of("%s", quote(column.asText())))
            .toList();
    if (!columns.isEmpty()) {
      plan.notes.add(
          Message.of(
              "Kept as identifiers, which only the staff see: %s.",
              Message.list(columns, columns.size())));
    }
  }

  private static void collectText(JsonNode node, Set<String> texts) {
    if (node.isTextual()) {
      texts.add(node.asText());
    }
    node.forEach(child -> collectText(child, texts));
  }

  private static Optional<Message> reason(ProposalDraft plan, Column column, Set<String> mapped) {
    if (plan.unused.containsKey(column)) {
      return Optional.ofNullable(plan.unused.get(column));
    }
    if (!plan.isFree(column)
        && (mapped.contains(column.name())
            || !plan.interview.hasOpen()
            || plan.mapping.path("only").has(column.name()))) {
      return Optional.empty();
    }
    if (column.kind() == Column.Kind.EMPTY) {
      return column.name().isEmpty() ? Optional.empty() : Optional.of(Message.of("It is empty."));
    }
    if (column.name().isEmpty()) {
      return Optional.of(Message.of("Column %s has no name.", column.index() + 1));
    }
    return Optional.of(
        plan.isUsable(column)
            ? Message.of("Its use depends on a question that is open.")
            : Message.of("Another column has the same name. Rename one of them."));
  }
}

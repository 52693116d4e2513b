package org.riskset.engine;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.riskset.analysis.Answer;
import org.riskset.analysis.GroupResult;
import org.riskset.analysis.Presentation;
import org.riskset.base.Message;
import org.riskset.language.Language;
import org.riskset.result.AcrossGroups;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;
import org.riskset.result.SmallCounts;
import org.riskset.result.TermRow;
import org.riskset.result.Totals;
import org.riskset.result.Warning;
import org.riskset.result.shape.Accessor;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.RecordReader;

/**
 * Withholds small cells from an answer. It works on the answer itself, before any table or chart is
 * made of it, so every format hides the same. No withheld count follows from the rest of the
 * answer. Subtracting two answers can still reveal one.
 */
final class AnswerMasker {
  private final Answer copy;
  private final int minimum;
  private final SmallCounts counts;

  /** The names of the groups and levels that have too few patients. The whole answer's is empty. */
  private final Set<String> small = new HashSet<>();

  private AnswerMasker(Answer answer, int minimum) {
    this.minimum = minimum;
    counts = new SmallCounts(minimum);
    copy = changed(answer, answer.parameters().deepCopy(), answer.fields().deepCopy(), List.of());
    answer.bases().forEach((name, patients) -> note(name, Count.of(patients)));
    note("", answer.totals().patients());
  }

  static Answer withhold(Answer answer, int minimum) {
    AnswerMasker masker = new AnswerMasker(answer, minimum);
    masker.smallGroupsAndLevels();
    masker.smallCounts();
    List<Warning> warnings =
        answer.warnings().stream()
            .filter(warning -> !masker.isWhollySmall() && !masker.names(warning.message()))
            .map(masker::withoutSmallCount)
            .toList();
    return changed(answer, masker.copy.parameters(), masker.copy.fields(), warnings);
  }

  private static Answer changed(
      Answer answer, ObjectNode parameters, ObjectNode fields, List<Warning> warnings) {
    return new Answer(
        answer.head(),
        answer.analysis(),
        parameters,
        fields,
        warnings,
        Map.of(),
        false,
        answer.computed());
  }

  private boolean isWhollySmall() {
    return small.contains("");
  }

  private void note(String name, Count patients) {
    if (counts.isSmall(patients.value())) {
      small.add(name);
    }
  }

  private void smallGroupsAndLevels() {
    RecordReader reader = RecordReader.locating();
    Answer.Fields<?> fields = copy.read(reader);
    Mask mask = new Mask(reader, fields.totals(), counts);
    List<GroupHeading> groups =
        fields.result().groups().stream().map(GroupResult::heading).toList();
    groups.forEach(group -> note(group.group(), group.patients()));
    for (GroupHeading group : groups) {
      mask.markShown(group);
      if (isWhollySmall() || small.contains(group.group())) {
        mask.withhold(group);
      }
    }
    reader
        .records()
        .filter(record -> record instanceof TermRow row && hasSmallLevel(row.term()))
        .forEach(mask::withhold);
  }

  private boolean hasSmallLevel(String term) {
    return small.stream()
        .anyMatch(level -> level.contains("=") && (":" + term + ":").contains(":" + level + ":"));
  }

  /** Reads the answer again, so that a result's own rules find its small groups already empty. */
  private void smallCounts() {
    RecordReader reader = RecordReader.locating();
    Answer.Fields<?> fields = copy.read(reader);
    Totals totals = fields.totals();
    Mask mask = new Mask(reader, totals, counts);
    fields.result().mask(mask, new Presentation(copy, Language.EN));
    reader
        .records()
        .filter(record -> !(record instanceof GroupHeading || record instanceof Totals))
        .forEach(record -> mask.countsIn(record).forEach(counts::one));
    List<? extends GroupResult> groups = fields.result().groups();
    List<GroupHeading> headings = groups.stream().map(GroupResult::heading).toList();
    reader
        .records()
        .filter(AcrossGroups.class::isInstance)
        .map(AcrossGroups.class::cast)
        .forEach(part -> part.mask(mask, headings));
    total(mask, mask.cell(totals, Totals::patients), groups, GroupHeading::patients);
    total(mask, mask.cell(totals, Totals::events), groups, GroupHeading::events);
    if (isWhollySmall()) {
      mask.withhold(totals);
      mask.countsIn(totals.excluded()).forEach(SmallCounts.Cell::hide);
      copy.parameters().remove(Question.IMPUTED);
    }
  }

  /** Hides a count in the groups where it is small, and its total if any group's is hidden. */
  private void total(
      Mask mask,
      SmallCounts.Cell total,
      List<? extends GroupResult> groups,
      Accessor<GroupHeading, Count> count) {
    groups.stream()
        .filter(group -> !group.listsEachEvent())
        .forEach(group -> counts.one(mask.cell(group.heading(), count)));
    if (groups.stream().anyMatch(group -> mask.cell(group.heading(), count).isHidden())) {
      total.hide();
    } else if (groups.stream().noneMatch(GroupResult::listsEachEvent)) {
      counts.one(total);
    }
  }

  private Warning withoutSmallCount(Warning warning) {
    Message message = warning.message();
    return warning.code().hasCount()
            && counts.isSmall(Double.parseDouble(message.arguments().get(0).toString()))
        ? new Warning(
            warning.code(),
            new Message(message.template(), List.of(Message.of("fewer than %s", minimum))))
        : warning;
  }

  /** Whether a message names a small group or level. */
  private boolean names(Message message) {
    return message.arguments().stream()
        .anyMatch(
            argument -> argument instanceof Message inner ? names(inner) : isSmallName(argument));
  }

  private boolean isSmallName(Object argument) {
    return small.stream()
        .anyMatch(
            name ->
                argument.equals(name)
                    || argument.equals(quote(name))
                    || (name.contains("=") && argument.toString().contains(name)));
  }
}

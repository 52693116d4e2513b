package org.riskset.engine;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.riskset.analysis.Answer;
import org.riskset.base.Message;
import org.riskset.result.SmallCounts;
import org.riskset.result.Warning;

/**
 * Withholds small cells from an answer. It works on the answer itself, before any table or chart is
 * made of it, so every format hides the same. No withheld count follows from the rest of the
 * answer, though it may from two answers.
 */
final class AnswerMasker {
  private static final Set<String> NAMES =
      Set.of("group", "levels", "term", "part", "first", "second", "groups", "excluded");

  private static final List<String> TOTALS = List.of("patients", "events", "competing");

  private final int minimum;
  private final Set<String> small = new HashSet<>();

  private AnswerMasker(int minimum) {
    this.minimum = minimum;
  }

  static Answer withhold(Answer answer, int minimum) {
    AnswerMasker disclosure = new AnswerMasker(minimum);
    ObjectNode fields = answer.fields().deepCopy();
    ObjectNode parameters = answer.parameters().deepCopy();
    answer.bases().forEach((name, patients) -> disclosure.note(name, patients));
    boolean whole =
        disclosure.isSmall(fields.path("patients").asLong()) || disclosure.small.contains("");
    disclosure.groups(fields, whole);
    disclosure.coefficients(fields);
    SmallCounts counts = new SmallCounts(minimum);
    answer.analysis().counts().mask(fields, answer, counts);
    counts.each(fields.path("excluded"));
    totals(fields, counts);
    if (whole) {
      blank(fields);
      SmallCounts.cellsOf(fields.path("excluded")).forEach(SmallCounts.Cell::hide);
      parameters.remove("imputed");
    }
    List<Warning> warnings =
        whole
            ? List.of()
            : answer.warnings().stream()
                .filter(warning -> !disclosure.names(warning.message()))
                .map(disclosure::withoutSmallCount)
                .toList();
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

  private boolean isSmall(long patients) {
    return patients > 0 && patients < minimum;
  }

  private void note(String name, long patients) {
    if (isSmall(patients)) {
      small.add(name);
    }
  }

  private void groups(ObjectNode fields, boolean whole) {
    JsonNode groups = fields.path("groups");
    groups.forEach(group -> note(group.path("group").asText(), group.path("patients").asLong()));

    for (JsonNode group : groups) {
      ((ObjectNode) group).put("withheld", false);
      if (whole || small.contains(group.path("group").asText())) {
        blank((ObjectNode) group);
      }
    }
    for (JsonNode pair : fields.path("pairs")) {
      if (small.contains(pair.path("first").asText())
          || small.contains(pair.path("second").asText())) {
        blank((ObjectNode) pair);
      }
    }
    if (fields.has("difference") && !small.isEmpty()) {
      fields.putNull("difference");
    }
  }

  /**
   * Hides the small counts of the answer and of its groups, and the totals of any that are hidden.
   */
  private static void totals(ObjectNode fields, SmallCounts counts) {
    List<JsonNode> groups = fields.path("groups").valueStream().toList();
    for (String count : TOTALS) {
      groups.stream()
          .filter(group -> !listsEachEvent(group))
          .forEach(group -> counts.one(SmallCounts.Cell.of(group, count, "observed", "expected")));
      SmallCounts.Cell total = SmallCounts.Cell.of(fields, count);
      if (groups.stream()
          .anyMatch(group -> group.path(count).isNull() || group.path("withheld").asBoolean())) {
        total.hide();
        // The expected counts add up to the total of events.
        groups.forEach(group -> SmallCounts.Cell.of(group, "expected").hide());
      } else if (groups.stream().noneMatch(AnswerMasker::listsEachEvent)) {
        counts.one(total);
      }
    }
  }

  /** The steps of a curve show every event, so nothing is gained by hiding their number. */
  private static boolean listsEachEvent(JsonNode group) {
    return group.path("table").path(0).has("atRisk");
  }

  private void coefficients(ObjectNode fields) {
    for (JsonNode row : fields.findParents("term")) {
      String term = ":" + row.path("term").asText() + ":";
      if (small.stream()
          .anyMatch(level -> level.contains("=") && term.contains(":" + level + ":"))) {
        blank((ObjectNode) row);
      }
    }
  }

  private Warning withoutSmallCount(Warning warning) {
    Message message = warning.message();
    return warning.code().hasCount()
            && isSmall(Long.parseLong(message.arguments().get(0).toString()))
        ? new Warning(
            warning.code(),
            new Message(message.template(), List.of(Message.of("fewer than %s", minimum))))
        : warning;
  }

  private boolean names(Message message) {
    return message.arguments().stream()
        .anyMatch(
            argument ->
                argument instanceof Message inner
                    ? names(inner)
                    : small.stream()
                        .anyMatch(
                            name ->
                                argument.equals(name)
                                    || argument.equals(quote(name))
                                    || (name.contains("=") && argument.toString().contains(name))));
  }

  private static void blank(ObjectNode item) {
    item.properties().stream()
        .map(Map.Entry::getKey)
        .filter(name -> !NAMES.contains(name))
        .toList()
        .forEach(item::putNull);
    item.put("withheld", true);
  }
}

package org.riskset.analysis;

import static org.riskset.cohort.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.riskset.cohort.Message;

/**
 * Withholds small cells from an answer. It works on the answer itself, before any table or chart is
 * made of it, so every format hides the same. It guards against a glance, and not against the
 * subtraction of one answer from another.
 */
final class Disclosure {
  private static final Set<String> NAMES =
      Set.of("group", "levels", "term", "part", "first", "second", "groups", "excluded");

  private final int minimum;
  private final Set<String> small = new HashSet<>();

  private Disclosure(int minimum) {
    this.minimum = minimum;
  }

  static Answer withhold(Answer answer, int minimum) {
    Disclosure disclosure = new Disclosure(minimum);
    ObjectNode fields = answer.fields().deepCopy();
    ObjectNode parameters = answer.parameters().deepCopy();
    answer.bases().forEach((name, patients) -> disclosure.note(name, patients));
    boolean whole =
        disclosure.isSmall(fields.path("patients").asLong()) || disclosure.small.contains("");
    disclosure.groups(fields, whole);
    disclosure.coefficients(fields);
    answer.analysis().counts().mask(fields, new SmallCounts(disclosure.minimum));
    new SmallCounts(disclosure.minimum).each(fields.path("excluded"));
    if (whole) {
      blank(fields);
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
    boolean referenceIsSmall = small.contains(groups.path(0).path("group").asText("?"));
    for (JsonNode group : groups) {
      ((ObjectNode) group).put("withheld", false);
      if (whole || small.contains(group.path("group").asText())) {
        blank((ObjectNode) group);
      } else if (referenceIsSmall) {
        // A rate ratio would give the first group's rate away.
        group.findParents("personTime").forEach(rate -> ((ObjectNode) rate).putNull("ratio"));
        group
            .path("table")
            .valueStream()
            .filter(row -> row.has("personTime"))
            .forEach(row -> ((ObjectNode) row).putNull("ratio"));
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

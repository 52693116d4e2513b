package org.riskset.render.text;

import java.util.List;
import java.util.stream.Collectors;
import org.riskset.analysis.Presentation;
import org.riskset.analysis.label.TermPart;
import org.riskset.base.Message;

/**
 * Puts labels in place of the names in a warning. The warning itself keeps the names, by which a
 * viewer's mask finds those about small groups.
 */
record WarningLabels(Presentation in) {
  Message of(Message message) {
    return new Message(
        message.template(), message.arguments().stream().map(this::argument).toList());
  }

  private Object argument(Object argument) {
    if (argument instanceof Message inner) {
      return of(inner);
    }
    return argument instanceof String text ? text(text) : argument;
  }

  private String text(String text) {
    if (text.length() > 2 && text.startsWith("\"") && text.endsWith("\"")) {
      String name = text.substring(1, text.length() - 1);
      return '"' + (name.equals("all") ? in.language().word(name) : in.groupNamed(name)) + '"';
    }
    List<String> terms = List.of(text.split(", ", -1));
    if (terms.stream()
        .noneMatch(term -> TermPart.split(term, in.labels().definition()).isEmpty())) {
      return terms.stream().map(in.labels()::term).collect(Collectors.joining(", "));
    }
    return in.groupNamed(text);
  }
}

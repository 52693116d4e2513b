package org.riskset.web.patient;

import java.time.Instant;
import java.util.stream.Collectors;
import org.riskset.base.Message;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.cohort.protocol.Protocol;
import org.riskset.web.staff.Labels;

/** A staff action on a patient's page, with its author and time. */
public record NoteLine(long position, String text, String by, Instant at) {
  static NoteLine of(LoggedAction logged, Labels labels) {
    String text = labels.language().say(describe(logged.action(), labels.definition().protocol()));
    String reason = logged.action().reason();
    return new NoteLine(
        logged.position(),
        reason == null ? text : text + " (" + reason + ")",
        logged.stamp().by(),
        logged.stamp().at());
  }

  private static Message describe(StaffAction action, Protocol protocol) {
    if (action instanceof StaffAction.Identified change) {
      return Message.of(
          "Details changed: %s",
          change.values().entrySet().stream()
              .map(
                  value ->
                      protocol
                              .identifier(value.getKey())
                              .map(Identifier::title)
                              .orElse(value.getKey())
                          + " → "
                          + (value.getValue().isEmpty() ? "–" : value.getValue()))
              .collect(Collectors.joining("; ")));
    }
    if (action instanceof StaffAction.Renaming renaming) {
      return Message.of("Id changed from %s to %s", renaming.from(), renaming.to());
    }
    if (action instanceof StaffAction.Merger merger) {
      return Message.of("Merged with record %s", merger.otherId());
    }
    if (action instanceof StaffAction.Separation separation) {
      return Message.of("Merger with record %s taken back", separation.otherId());
    }
    StaffAction.Note note = (StaffAction.Note) action;
    return note.kind() == StaffAction.Note.Kind.WITHDRAWAL
        ? Message.of("Call taken back: %s", note.text())
        : Message.of("%s", note.text());
  }
}

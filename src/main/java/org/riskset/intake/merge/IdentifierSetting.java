package org.riskset.intake.merge;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.riskset.cohort.event.LoggedAction;
import org.riskset.cohort.event.Recorded;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.timeline.History;

/**
 * An entry or a staff action that set some of a patient's identifiers.
 *
 * @param values an empty one removes the identifier
 * @param importNumber the import that it came from, or 0
 */
public record IdentifierSetting(
    long position, Map<String, String> values, int importNumber, boolean byEntry) {
  /** Lists a patient's settings in log order. */
  public static List<IdentifierSetting> all(History history) {
    List<IdentifierSetting> all = new ArrayList<>();
    for (Recorded recorded : history.events()) {
      if (!recorded.event().identifiers().isEmpty()) {
        all.add(
            new IdentifierSetting(
                recorded.position(),
                recorded.event().identifiers(),
                importOf(recorded.stamp()),
                true));
      }
    }
    for (LoggedAction logged : history.actions()) {
      if (logged.action() instanceof StaffAction.Identified change) {
        all.add(
            new IdentifierSetting(
                logged.position(), change.values(), importOf(logged.stamp()), false));
      }
    }
    all.sort(Comparator.comparingLong(IdentifierSetting::position));
    return all;
  }

  private static int importOf(Recorded.Stamp stamp) {
    return requireNonNullElse(stamp.importNumber(), 0);
  }
}

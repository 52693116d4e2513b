package org.riskset.result;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.riskset.result.shape.Count;
import org.riskset.result.shape.KeptWhenWithheld;
import org.riskset.result.shape.Shown;

/**
 * The fields that every group of an answer begins with.
 *
 * @param withheld only a viewer's answer has it
 */
public record GroupHeading(
    @KeptWhenWithheld @Shown(as = Shown.Style.GROUP, repeated = true) String group,
    @KeptWhenWithheld @Shown(as = Shown.Style.NEVER) Map<String, String> levels,
    Count patients,
    Count events,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Shown(as = Shown.Style.FILES_ONLY)
        @Nullable Boolean withheld) {

  public static GroupHeading of(
      String group, Map<String, String> levels, long patients, long events) {
    return new GroupHeading(group, levels, Count.of(patients), Count.of(events), null);
  }

  public boolean shown() {
    return !Boolean.TRUE.equals(withheld);
  }

  /** The group's name, or nothing for the one group of an answer that is not divided. */
  public String label() {
    return levels.isEmpty() ? "" : group;
  }
}

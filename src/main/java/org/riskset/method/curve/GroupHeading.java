package org.riskset.method.curve;

import java.util.Map;
import org.riskset.rows.tally.RiskTally;

/** What every group of an answer begins with. */
public record GroupHeading(String group, Map<String, String> levels, int patients, long events) {
  public static GroupHeading of(RiskTally.Arm arm) {
    return new GroupHeading(
        arm.group().name(), arm.group().levels(), arm.patients(), arm.table().totalEvents());
  }
}

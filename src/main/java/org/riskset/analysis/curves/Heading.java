package org.riskset.analysis.curves;

import java.util.Map;
import org.riskset.analysis.rows.RiskTally;

/** What every group of an answer begins with. */
public record Heading(String group, Map<String, String> levels, int patients, long events) {
  public static Heading of(RiskTally.Arm arm) {
    return new Heading(
        arm.group().name(), arm.group().levels(), arm.patients(), arm.table().totalEvents());
  }
}

package org.riskset.analysis;

import org.riskset.result.GroupHeading;

/** One group's part of a result. */
public interface GroupResult extends Findings {
  GroupHeading heading();

  /** Whether it has a curve whose steps show every event, so that hiding their number is futile. */
  default boolean listsEachEvent() {
    return false;
  }
}

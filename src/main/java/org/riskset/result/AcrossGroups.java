package org.riskset.result;

import java.util.List;

/** A part of one group's result that rests on the other groups too. */
public interface AcrossGroups {
  /** Withholds what it would tell a viewer of others. The small groups are already marked. */
  void mask(Mask mask, List<GroupHeading> groups);
}

package org.riskset.method.adjust;

import java.util.List;
import org.riskset.result.AcrossGroups;
import org.riskset.result.GroupHeading;
import org.riskset.result.Mask;

/**
 * A group's weights. It holds them as {@code @JsonInclude(NON_NULL) @Nullable Weights weights}.
 *
 * @param effective (Σw)²/Σw², the number of unweighted patients who would say as much
 */
public record Weights(double max, double effective) implements AcrossGroups {
  /**
   * The largest weight is one patient's. By a category it is a level's patients over those of them
   * in the group, who may be few. And all weights rest on the size of a group that is withheld.
   */
  @Override
  public void mask(Mask mask, List<GroupHeading> groups) {
    mask.cell(this, Weights::max).hide();
    if (!groups.stream().allMatch(GroupHeading::shown)) {
      mask.cell(this, Weights::effective).hide();
    }
  }
}

package org.riskset.method.baseline;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.riskset.method.baseline.BaselineResult.Row;
import org.riskset.result.Mask;
import org.riskset.result.SmallCounts;

/** Withholds the small counts of a baseline table, and whatever would give them away. */
record BaselineMask(Mask mask) {
  void apply(BaselineResult result) {
    for (BaselineResult.Group group : result.shown()) {
      for (List<Row> rows :
          group.variables().stream().collect(Collectors.groupingBy(Row::variable)).values()) {
        if (rows.get(0).isLevel()) {
          category(rows);
        } else {
          number(rows.get(0));
        }
      }
    }
    for (BaselineResult.Group group : result.shown()) {
      differences(group.variables(), result.groups().get(0).variables());
    }
  }

  /** The levels and the missing add up to the group, and a count over its share is the known. */
  private void category(List<Row> levels) {
    SmallCounts.Cell missing = mask.cell(levels.get(0), Row::missing);
    mask.counts()
        .parts(
            Stream.concat(
                    levels.stream().map(row -> mask.cell(row, Row::count)), Stream.of(missing))
                .toList());
    if (missing.isHidden()) {
      for (Row row : levels) {
        mask.cell(row, Row::missing).hide();
        mask.cell(row, Row::share).hide();
      }
    }
  }

  private void number(Row row) {
    SmallCounts.Cell known = mask.cell(row, Row::count);
    SmallCounts.Cell missing = mask.cell(row, Row::missing);
    if (mask.counts().one(known) || countsFew(row)) {
      known.hide();
      missing.hide();
    } else if (mask.counts().one(missing)) {
      known.hideAlone();
    }
  }

  /** The mean and SD of a number with two values, such as 0 and 1, give the count of each. */
  private boolean countsFew(Row row) {
    double n = row.count().value();
    double offset = Math.abs(row.mean() - row.median());
    if (!(offset > 0 && row.sd() > 0)) {
      return false;
    }
    // With two values the median is the commoner, and this is the count of the rarer.
    double rarer = n / (1 + row.sd() * row.sd() * (n - 1) / n / (offset * offset));
    return Math.abs(rarer - Math.rint(rarer)) < 1e-6 && mask.counts().isSmall(Math.rint(rarer));
  }

  /** A difference gives either of its two figures from the other. */
  private void differences(List<Row> own, List<Row> first) {
    for (int i = 0; i < own.size(); i++) {
      if (first.isEmpty() || isHidden(first.get(i)) || isHidden(own.get(i))) {
        mask.cell(own.get(i), Row::standardisedDifference).hide();
      }
    }
  }

  private boolean isHidden(Row row) {
    return (row.isLevel() ? mask.cell(row, Row::share) : mask.cell(row, Row::mean)).isHidden();
  }
}

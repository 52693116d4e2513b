package org.riskset.report.edition;

import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.riskset.result.Headline;
import org.riskset.result.SmallCounts;

/**
 * How an edition's headline numbers differ from the previous edition's.
 *
 * @param until the last day that the previous edition covered; null on the number clock
 */
public record HeadlineChanges(
    int edition, long position, @Nullable String until, List<Change> changes) {
  /**
   * The location of a number in an edition. The pointer is empty for a count of something that the
   * edition does not list.
   */
  public record Place(int section, String pointer) {
    boolean isHiddenIn(List<Edition.Part> parts) {
      Edition.Part part = parts.get(section);
      return pointer.isEmpty()
          ? Double.isNaN(part.number("/patients"))
          : Double.isNaN(part.number(pointer));
    }
  }

  /**
   * A number's previous and current values. The last four components add up to the difference. NaN
   * means unknown or withheld.
   *
   * @param method the part caused by a corrected method, which is given for every kind of number
   */
  public record Change(
      String label,
      Headline.Kind kind,
      Place was,
      Place is,
      double previous,
      double value,
      double followUp,
      double late,
      double corrections,
      double method) {
    public boolean methodWasCorrected() {
      return method != 0;
    }

    /**
     * Whether the change may be listed. Listing a withheld group's median, even with no value,
     * would reveal that it has one.
     */
    boolean hasFigure() {
      return kind == Headline.Kind.COUNT || !Double.isNaN(previous) || !Double.isNaN(value);
    }

    Change seenIn(List<Edition.Part> before, List<Edition.Part> after, SmallCounts counts) {
      double then = was.isHiddenIn(before) ? Double.NaN : previous;
      double now = is.isHiddenIn(after) ? Double.NaN : value;
      // Hide all parts together: one part and the difference would narrow down the others.
      boolean hidden =
          Double.isNaN(then + now)
              || DoubleStream.of(
                      followUp, late, corrections, kind == Headline.Kind.COUNT ? method : 0)
                  .anyMatch(part -> counts.isSmall(Math.floor(Math.abs(part))));
      return hidden
          ? new Change(
              label,
              kind,
              was,
              is,
              then,
              now,
              Double.NaN,
              Double.NaN,
              Double.NaN,
              methodWasCorrected() ? Double.NaN : 0)
          : this;
    }
  }

  /**
   * Returns these changes without small parts, and without the numbers that either edition
   * withholds.
   */
  public HeadlineChanges seenIn(
      List<Edition.Part> before, List<Edition.Part> after, SmallCounts counts) {
    return new HeadlineChanges(
        edition,
        position,
        until,
        changes.stream()
            .map(change -> change.seenIn(before, after, counts))
            .filter(Change::hasFigure)
            .toList());
  }

  public boolean methodsWereCorrected() {
    return changes.stream().anyMatch(Change::methodWasCorrected);
  }
}

package org.riskset.report.edition;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;
import org.riskset.result.Headline;
import org.riskset.result.Results;
import org.riskset.result.SmallCounts;

/**
 * How an edition's headline numbers differ from those of the one before.
 *
 * @param until the last day that the earlier one covered, on the date clock
 */
public record HeadlineChanges(
    int edition, long position, @Nullable String until, List<Change> changes) {
  /**
   * Where a number is in an edition. The pointer is blank for a count of something that was not
   * there.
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
   * A number then and now. The last four add up to the difference; NaN is what is not known, or
   * withheld.
   *
   * @param method the part that comes from a correction of the method, for any kind of number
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

    /** That a withheld group has a median, say, would itself tell something of it. */
    boolean hasFigure() {
      return kind == Headline.Kind.COUNT || !Double.isNaN(previous) || !Double.isNaN(value);
    }

    Change seenIn(List<Edition.Part> before, List<Edition.Part> after, SmallCounts counts) {
      double then = was.isHiddenIn(before) ? Double.NaN : previous;
      double now = is.isHiddenIn(after) ? Double.NaN : value;
      // One part that is shown beside the difference would narrow the others down.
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

  /** Without whatever is withheld from the two editions' sections, and without small parts. */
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

  ObjectNode json() {
    ObjectNode json = (ObjectNode) Results.tree(this);
    for (JsonNode change : json.get("changes")) {
      ((ObjectNode) change)
          .put("section", change.at("/is/section").intValue() + 1)
          .remove(List.of("was", "is"));
    }
    return json;
  }
}

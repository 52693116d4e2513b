package org.riskset.report.changes;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.Answer;
import org.riskset.analysis.Headlines;
import org.riskset.cohort.event.Recorded;
import org.riskset.live.Snapshot;
import org.riskset.log.read.LogReader;
import org.riskset.log.store.Patient;
import org.riskset.report.definition.Section;
import org.riskset.report.edition.Edition;
import org.riskset.report.edition.HeadlineChanges;
import org.riskset.report.edition.Recomputation;
import org.riskset.result.Headline;

/**
 * Compares an edition with the previous one. It computes each section twice more: on the earlier
 * events as since corrected, and on those plus the events reported late. The differences between
 * the four answers are the corrections, the late reports and the new follow-up, so they add up
 * exactly. If a method has been corrected, it first recomputes the earlier edition with today's
 * methods, so that this difference is not attributed to the data.
 */
public final class EditionComparison {
  private final Edition before;
  private final Edition after;
  private final @Nullable Function<Section, Edition.Part> restated;
  private final Function<Section, Edition.Part> corrected;
  private final Function<Section, Edition.Part> completed;

  /**
   * Prepares the comparison.
   *
   * @param answers gives a function that computes sections on a snapshot, as of the earlier
   *     edition's day
   * @param restated recomputes the earlier edition's sections; null if the methods are the same
   */
  public EditionComparison(
      Edition before,
      Edition after,
      Snapshot snapshot,
      LogReader reader,
      Function<Snapshot, Function<Section, Edition.Part>> answers,
      @Nullable Function<Section, Edition.Part> restated) {
    this.restated = restated;
    this.before = before;
    this.after = after;
    Set<Arrival> seen = EnumSet.noneOf(Arrival.class);
    Function<Arrival, Snapshot> upTo =
        last ->
            snapshot.advance(
                snapshot.head(),
                action ->
                    reader.forEachPatientSince(
                        snapshot.head(),
                        before.head().position(),
                        patient -> {
                          Map<Arrival, List<Recorded>> sorted =
                              Arrival.sort(patient.history(), before);
                          seen.addAll(sorted.keySet());
                          action.accept(
                              new Patient(patient.key(), patient.id(), last.upTo(sorted, before)));
                        }));
    Snapshot withLate = upTo.apply(Arrival.LATE);
    Function<Section, Edition.Part> beforeFollowUp = answers.apply(withLate);
    LocalDate then = before.issue().day(before.head().definition());
    completed =
        section ->
            seen.contains(Arrival.FOLLOW_UP)
                    || !section.question(then).key().equals(section.question(after.today()).key())
                ? beforeFollowUp.apply(section)
                : after.parts().get(after.report().sections().indexOf(section));
    corrected = seen.contains(Arrival.LATE) ? answers.apply(upTo.apply(Arrival.KNOWN)) : completed;
  }

  public HeadlineChanges since() {
    List<Object> earlier = keys(before);
    List<Object> later = keys(after);
    List<HeadlineChanges.Change> changes = new ArrayList<>();
    for (int is = 0; is < later.size(); is++) {
      int was = earlier.indexOf(later.get(is));
      if (after.parts().get(is).section().hasAnalysis()
          && was >= 0
          && later.indexOf(later.get(is)) == is) {
        changes.addAll(changes(was, is));
      }
    }
    return new HeadlineChanges(
        before.issue().edition(),
        before.head().position(),
        before.until().map(LocalDate::toString).orElse(null),
        changes);
  }

  private static List<Object> keys(Edition edition) {
    return edition.parts().stream()
        .<Object>map(part -> part.section().hasAnalysis() ? part.section().question().key() : "")
        .toList();
  }

  /** A section's answer at one of the steps, with its headlines. */
  private record Step(Edition.Part part, Map<String, Headline> headlines) {
    String pointer(String key) {
      Headline own = headlines.get(key);
      return own == null ? "" : own.pointer();
    }

    double value(String key, Headline.Kind kind) {
      if (headlines.containsKey(key)) {
        return part.number(pointer(key));
      }
      return kind == Headline.Kind.COUNT && part.answer() != null ? 0 : Double.NaN;
    }
  }

  private List<HeadlineChanges.Change> changes(int was, int is) {
    Edition.Part issued = before.parts().get(was);
    Answer previous = issued.answer();
    Edition.Part present = after.parts().get(is);
    if (previous == null || present.answer() == null) {
      return List.of();
    }
    List<Step> steps =
        Stream.of(
                issued,
                restated == null ? issued : restated.apply(issued.section()),
                corrected.apply(present.section()),
                completed.apply(present.section()),
                present)
            .map(
                part ->
                    new Step(
                        part,
                        part.answer() == null
                            ? Map.of()
                            : Headlines.of(
                                relabelled(part.answer()), previous, after.report().language())))
            .toList();
    Map<String, Headline> all = new LinkedHashMap<>(steps.get(4).headlines());
    steps.get(0).headlines().forEach(all::putIfAbsent);
    List<HeadlineChanges.Change> changes = new ArrayList<>();
    for (Map.Entry<String, Headline> entry : all.entrySet()) {
      String key = entry.getKey();
      Headline headline = entry.getValue();
      double[] values =
          steps.stream().mapToDouble(step -> step.value(key, headline.kind())).toArray();
      boolean split =
          headline.kind() == Headline.Kind.COUNT && !Double.isNaN(Arrays.stream(values).sum());
      IntToDoubleFunction rise = step -> split ? values[step] - values[step - 1] : Double.NaN;
      if (!Double.isNaN(values[0]) || !Double.isNaN(values[4])) {
        changes.add(
            new HeadlineChanges.Change(
                headline.label(),
                headline.kind(),
                new HeadlineChanges.Place(was, steps.get(0).pointer(key)),
                new HeadlineChanges.Place(is, steps.get(4).pointer(key)),
                values[0],
                values[4],
                rise.applyAsDouble(4),
                rise.applyAsDouble(3),
                rise.applyAsDouble(2),
                methodsPart(values[0], values[1])));
      }
    }
    return changes;
  }

  /** Returns an answer under the later edition's definition, and so with its labels. */
  private Answer relabelled(Answer answer) {
    return answer.under(after.head());
  }

  /**
   * Returns the change that a corrected method caused, or NaN if only one of the two values exists.
   */
  private static double methodsPart(double issued, double restated) {
    boolean neither = Double.isNaN(issued) && Double.isNaN(restated);
    return neither || Recomputation.agree(issued, restated) ? 0 : restated - issued;
  }
}

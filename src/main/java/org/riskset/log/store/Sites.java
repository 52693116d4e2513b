package org.riskset.log.store;

import java.util.Collections;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.timeline.History;
import org.riskset.cohort.timeline.Timeline;

/** The sites to which a caller is limited. An empty set means all sites. */
public record Sites(Set<String> names) {
  public static final Sites ALL = new Sites(Set.of());

  public Sites {
    names = Collections.unmodifiableSet(new TreeSet<>(names));
  }

  public boolean areAll() {
    return names.isEmpty();
  }

  public boolean include(@Nullable String site) {
    return areAll() || (site != null && names.contains(site));
  }

  /**
   * Returns whether the patient has a live entry at, or a live transfer to, one of these sites. If
   * they have no live entry left, their earlier events count.
   */
  public boolean include(History history) {
    return areAll()
        || (history.isEnrolled() ? history.live() : history.events())
            .stream()
                .anyMatch(
                    recorded ->
                        recorded.event().fact() != null && include(recorded.event().fact().site()));
  }

  public boolean include(Timeline timeline) {
    return areAll()
        || IntStream.range(0, timeline.segments())
            .anyMatch(segment -> include(timeline.site(segment)));
  }

  /**
   * Returns the refusal for a patient outside these sites. The wording is the same whether or not
   * the patient exists, so it reveals nothing.
   */
  public Refusal refusal() {
    return new Refusal(
        Refusal.Kind.FORBIDDEN,
        Message.of(
            "You may record only patients whose entry names one of your sites: %s.",
            String.join(", ", names)));
  }
}

package org.riskset.intake.fhir.read;

import java.time.ZoneOffset;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Chooses among the copies of one resource. */
final class Versions {
  private Versions() {}

  /**
   * Returns the matches of the latest copy. Copies that differ, and do not say which is later, are
   * all returned, and marked.
   */
  static List<Match> latest(List<Match> matches, FhirNotes notes) {
    String first = matches.get(0).cell(Match.COPY);
    if (matches.stream().allMatch(match -> match.cell(Match.COPY).equals(first))) {
      return selected(matches);
    }
    Collection<List<Match>> copies =
        matches.stream()
            .collect(
                Collectors.groupingBy(
                    match -> match.cell(Match.COPY), LinkedHashMap::new, Collectors.toList()))
            .values();
    List<Match> best =
        copies.stream().reduce((a, b) -> compare(b.get(0), a.get(0)) > 0 ? b : a).orElseThrow();
    if (copies.stream()
        .anyMatch(
            copy ->
                compare(best.get(0), copy.get(0)) <= 0 && !content(copy).equals(content(best)))) {
      return selected(matches).stream()
          .map(match -> match.marked(Match.Mark.DIFFERING_COPIES, ""))
          .toList();
    }
    notes.add(FhirNotes.Case.COPY, selected(matches).isEmpty() ? 0 : copies.size() - 1);
    return selected(best);
  }

  private static List<Match> selected(List<Match> matches) {
    return matches.stream().filter(match -> !match.cell(Match.USE).isEmpty()).toList();
  }

  private static List<List<String>> content(List<Match> copy) {
    return selected(copy).stream()
        .map(match -> match.line().cells().subList(0, Match.SHOWN.size()))
        .toList();
  }

  /** Compares by {@code lastUpdated}, and then by {@code versionId} if that is a number. */
  private static int compare(Match a, Match b) {
    FhirTime one = FhirTime.parse(a.cell(Match.UPDATED), ZoneOffset.UTC);
    FhirTime other = FhirTime.parse(b.cell(Match.UPDATED), ZoneOffset.UTC);
    if (one != null && other != null && !one.moment().equals(other.moment())) {
      return one.moment().compareTo(other.moment());
    }
    return Stream.of(a, b).allMatch(match -> match.cell(Match.VERSION).matches("\\d{1,18}"))
        ? Long.compare(Long.parseLong(a.cell(Match.VERSION)), Long.parseLong(b.cell(Match.VERSION)))
        : 0;
  }
}

package org.riskset.intake.fhir.read;

import java.util.Collection;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.riskset.base.Message;

/** Counts what a FHIR import passes over or decides, for the report's notes. */
final class FhirNotes {
  /** What is counted. */
  enum Case {
    NO_ENTRY,
    NOT_IN_COHORT,
    DIED_BEFORE_ENTRY,
    ABSENT_PATIENT,
    NOT_OF_PATIENT,
    REPLACED,
    NOT_COUNTED,
    FUTURE_ENCOUNTER,
    BEFORE_ENTRY,
    AFTER_END,
    NO_VALUE,
    SAME_TIME,
    UNCONFIRMED,
    PARTIAL_DATE,
    COPY
  }

  private final Map<Case, Integer> counts = new EnumMap<>(Case.class);

  void add(Case one) {
    add(one, 1);
  }

  void add(Case one, int count) {
    if (count > 0) {
      counts.merge(one, count, Integer::sum);
    }
  }

  /** Counts resources, each of which may have several matches. */
  void addResources(Case one, Collection<Match> matches) {
    add(one, (int) matches.stream().map(match -> match.cell(Match.COPY)).distinct().count());
  }

  List<Message> list() {
    return counts.entrySet().stream().map(one -> note(one.getKey(), one.getValue())).toList();
  }

  private static Message note(Case one, int n) {
    return switch (one) {
      case NO_ENTRY ->
          Message.of("Patients with nothing that matches the entry, who were not enrolled: %s.", n);
      case NOT_IN_COHORT ->
          Message.of("Patients who are not in the cohort, and were passed over: %s.", n);
      case DIED_BEFORE_ENTRY ->
          Message.of(
              "Patients who died before the first match of the entry, and were not enrolled: %s.",
              n);
      case ABSENT_PATIENT ->
          Message.of("Resources whose patient is not in the file, which were passed over: %s.", n);
      case NOT_OF_PATIENT ->
          Message.of(
              "Resources about a group, a device or a place, which were passed over: %s.", n);
      case REPLACED ->
          Message.of("Patients replaced by another, who takes their resources: %s.", n);
      case NOT_COUNTED ->
          Message.of(
              "Resources that do not count, such as those entered in error, refuted, cancelled or only planned: %s.",
              n);
      case FUTURE_ENCOUNTER ->
          Message.of("Encounters in the future, which were passed over: %s.", n);
      case BEFORE_ENTRY ->
          Message.of("Contacts and outcomes before the entry, which were passed over: %s.", n);
      case AFTER_END ->
          Message.of(
              "Records after a death or another outcome that ends follow-up, which were passed over: %s.",
              n);
      case NO_VALUE ->
          Message.of("Observations with no value, which leave the previous value in place: %s.", n);
      case SAME_TIME ->
          Message.of(
              "Values that differ from another of the same patient and time, of which the one with the later id was kept: %s.",
              n);
      case UNCONFIRMED ->
          Message.of(
              "Conditions that are provisional, differential or unconfirmed, and were counted: %s.",
              n);
      case PARTIAL_DATE ->
          Message.of("Dates with no day, which were given one by format.partialDates: %s.", n);
      case COPY ->
          Message.of(
              "Repeated copies and older versions of a resource, which were passed over: %s.", n);
    };
  }
}

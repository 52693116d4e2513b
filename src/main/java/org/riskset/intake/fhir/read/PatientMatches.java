package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;
import static org.riskset.base.Message.quote;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.format.BadCell;
import org.riskset.format.Remedy;
import org.riskset.intake.fhir.mapping.PatientField;
import org.riskset.intake.fhir.mapping.ResourceValue;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.read.FhirNotes.Case;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.read.FileFacts;
import org.riskset.intake.read.MappedFile.Rows;
import org.riskset.intake.result.Problem.Reason;

/**
 * One patient's matches, read as times and values. A bad one becomes a problem, and reading goes
 * on.
 */
final class PatientMatches {
  /** An earlier date is one that a program writes for "unknown". So is 1 January 1900. */
  private static final int EARLIEST_YEAR = 1880;

  private static final Set<LocalDate> ZEROS =
      Set.of(LocalDate.of(1899, 12, 30), LocalDate.of(1899, 12, 31), LocalDate.of(1900, 1, 1));

  /** A match, and its time if that can be read. */
  record Timed(Match match, @Nullable FhirTime time) {
    boolean isExact() {
      return time != null && !time.isPartial();
    }

    /** Its day in ticks, or the first day of a partial date. */
    long day() {
      return requireNonNull(time).from();
    }

    boolean isBefore(long day) {
      return time != null && time.to() < day;
    }

    boolean isAfter(long day) {
      return time != null && time.from() > day;
    }
  }

  final BoundMapping bound;
  final FhirNotes notes;
  final FileFacts facts;
  final List<Match> all;
  private final Map<String, List<Timed>> counted = new HashMap<>();
  private final Map<String, List<Timed>> voided = new HashMap<>();
  private final List<Match> future = new ArrayList<>();
  private final List<Match> completed = new ArrayList<>();

  PatientMatches(BoundMapping bound, FhirNotes notes, Rows rows) {
    this.bound = bound;
    this.notes = notes;
    facts = new FileFacts(rows.patient());
    all = rows.lines().stream().map(Match::new).toList();
    String text = "";
    FhirTime written = null;
    for (Match match : all) {
      // The matches come in order of time, and those of one visit often share theirs.
      if (!match.cell(Match.TIME).equals(text)) {
        text = match.cell(Match.TIME);
        written = FhirTime.parse(text, bound.definition.timeZone());
      }
      Timed timed = new Timed(match, usable(match, written));
      if (match.counts() && match.isOf(ResourceType.ENCOUNTER) && timed.isAfter(bound.today)) {
        future.add(match);
      } else if (match.mark() != Match.Mark.REPLACED) {
        (match.counts() ? counted : voided)
            .computeIfAbsent(match.cell(Match.USE), none -> new ArrayList<>())
            .add(timed);
      }
    }
  }

  private @Nullable FhirTime usable(Match match, @Nullable FhirTime time) {
    if (time == null
        || time.first().getYear() < EARLIEST_YEAR
        || (!time.isPartial() && ZEROS.contains(time.first()))) {
      return null;
    }
    if (!time.isPartial() || bound.mapping.partialDates() == null) {
      return time;
    }
    completed.add(match);
    return time.completed(bound.mapping.partialDates());
  }

  /** The use's matches that count. */
  List<Timed> of(Use use) {
    return counted.getOrDefault(use.key(), List.of());
  }

  /** The matches that count of the one use of this kind. */
  List<Timed> of(Use.Kind kind) {
    return bound.uses(kind).stream().findFirst().map(this::of).orElse(List.of());
  }

  /** The use's matches that do not count. */
  List<Timed> voided(Use use) {
    return voided.getOrDefault(use.key(), List.of());
  }

  /** Counts what is noted only of the patients who are in the cohort. */
  void countForNotes() {
    notes.addResources(Case.FUTURE_ENCOUNTER, future);
    notes.addResources(Case.PARTIAL_DATE, completed);
    notes.addResources(
        Case.UNCONFIRMED,
        all.stream().filter(match -> match.mark() == Match.Mark.UNCONFIRMED).toList());
  }

  void fault(Match match, int cell, Reason reason, Message why) {
    facts.problems.add(match.problem(cell, facts.patient, reason, why));
  }

  /** Returns whether a match has a day that can be recorded, and reports it if not. */
  boolean requireDay(Timed timed) {
    Match match = timed.match();
    if (match.cell(Match.TIME).isEmpty()) {
      fault(
          match,
          Match.TIME,
          Reason.MISSING_DATE,
          match.isOf(ResourceType.PATIENT)
              ? Message.of(
                  "deceasedBoolean says that the patient died, and there is no date. Give deceasedDateTime.")
              : Message.of("The resource has no date. Give it one, or leave the patient out."));
    } else if (timed.time() == null) {
      fault(
          match,
          Match.TIME,
          Reason.BAD_VALUE,
          Message.of(
              "It is not a date, or is one that programs write for an unknown date. Write it as 2020-03-31."));
    } else if (timed.time().isPartial()) {
      Message why =
          Message.of(
              "This date has no day. Complete it, or set format.partialDates to middle, for the 15th or 1 July.");
      facts.problems.add(
          match
              .problem(Match.TIME, facts.patient, Reason.BAD_VALUE, why)
              .with(Remedy.PARTIAL_DATES));
    } else if (timed.isAfter(bound.today)) {
      fault(match, Match.TIME, Reason.BAD_VALUE, Message.of("It is in the future. Correct it."));
    } else {
      return true;
    }
    return false;
  }

  /** Reads a value. Returns null, with a problem, if it is refused. */
  <T> @Nullable T attempt(Match match, Function<ResourceValue, @Nullable T> read) {
    try {
      return read.apply(match.value());
    } catch (Refusal refusal) {
      facts.problems.add(
          match
              .problem(Match.VALUE, facts.patient, Reason.BAD_VALUE, refusal.detail())
              .with(refusal instanceof BadCell bad ? bad.remedy() : null));
      return null;
    }
  }

  /** Reads something of which a patient has one. All the matches that have it must agree. */
  <T> @Nullable T single(List<Timed> matches, int cell, Function<Timed, @Nullable T> read) {
    T first = null;
    for (Timed timed : matches) {
      T value = read.apply(timed);
      if (first != null && value != null && !value.equals(first)) {
        fault(
            timed.match(),
            cell,
            Reason.INCONSISTENT_ROWS,
            Message.of("The file has another value for the same patient. Make them agree."));
      }
      first = first == null ? value : first;
    }
    return first;
  }

  /** Reports the marks that are problems, and references to the same id on several servers. */
  void checkMarks() {
    Set<String> reported = new HashSet<>();
    String server = "";
    for (Match match : all) {
      Message why =
          match.counts() || match.mark() == Match.Mark.DIFFERING_COPIES ? faultOf(match) : null;
      String own = match.cell(Match.SERVER);
      server = server.isEmpty() ? own : server;
      if (why == null && !own.isEmpty() && !own.equals(server)) {
        why =
            Message.of(
                "Its patient is on the server %s, and one with the same id is on %s. Import each server's resources apart.",
                quote(own), quote(server));
      }
      if (why != null && reported.add(match.cell(Match.COPY))) {
        fault(match, -1, reasonOf(match.mark()), why);
      }
    }
    if (!Selection.isId(facts.patient) && reported.isEmpty()) {
      fault(
          all.get(0),
          -1,
          Reason.BAD_VALUE,
          Message.of(
              "The patient's id is too long, or has a control character or a space at one end."));
    }
  }

  private static Reason reasonOf(Match.Mark mark) {
    return switch (mark) {
      case NO_ID -> Reason.BLANK_ID;
      case MODIFIER_EXTENSION, MISSHAPEN_CODE, ABSENT_MEDICATION -> Reason.BAD_VALUE;
      default -> Reason.INCONSISTENT_ROWS;
    };
  }

  private @Nullable Message faultOf(Match match) {
    String about = quote(match.cell(Match.MARKED));
    PatientField id = bound.mapping.id();
    String system = quote(id == null ? "" : id.which());
    return switch (match.mark()) {
      case NONE, UNCONFIRMED, REPLACED -> null;
      case MODIFIER_EXTENSION ->
          Message.of(
              "Its modifierExtension %s changes its meaning in a way that Riskset does not know. Remove the extension or the resource.",
              about);
      case MISSHAPEN_CODE ->
          Message.of(
              "Its %s is not a CodeableConcept, so it may be a match. Export it as FHIR R4.",
              about);
      case ABSENT_MEDICATION ->
          Message.of(
              "Its medication %s is not in the file, so it may be a match. Export the Medication resources too.",
              about);
      case AMBIGUOUS_PATIENT ->
          Message.of(
              "Its subject %s fits more than one patient. Refer to the Patient by its id.", about);
      case DELETED ->
          Message.of(
              "The file has this resource, and also a request to delete it. Export only current resources.");
      case DIFFERING_COPIES ->
          Message.of(
              "The file has copies of this resource that differ, and meta does not say which is later. Keep one.");
      case NO_ID ->
          id == null
              ? Message.of(
                  "The Patient has no id. Give it one, or name an identifier's system under patient.")
              : Message.of("The Patient has no identifier of the system %s.", system);
      case SEVERAL_IDS ->
          Message.of(
              "The Patient has several identifiers of the system %s. Mark all but one as old.",
              system);
      case REPLACED_BY_ABSENT ->
          Message.of("The Patient is replaced by %s, who is not in the file. Export both.", about);
    };
  }
}

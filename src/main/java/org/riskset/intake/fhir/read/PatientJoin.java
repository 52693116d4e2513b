package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.riskset.base.Refusal;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.format.Line;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.fhir.read.Match.Mark;
import org.riskset.intake.fhir.resource.ResourceType;
import org.riskset.intake.result.Problem;

/**
 * Resolves references, whatever the order of the resources. Each Patient and Medication claims the
 * keys by which it may be named, and sorting puts those claims just before the matches that name
 * them. The result is every match, sorted by its patient's id.
 *
 * <p>Most references are {@code Patient/ID}, and skip the first sort. They go through it after all
 * if such a key turns out to mean a patient with another id.
 */
final class PatientJoin implements AutoCloseable {
  private static final String CLAIM = "0";
  private static final String MATCH = "1";
  private static final String UNIQUE = "unique ";
  private static final String PATIENT = ResourceType.PATIENT + "/";
  private static final int MOST_CLAIMS = 10;
  private static final int MOST_HOPS = 20;

  /** The most replaced Patients, deletions, or problems with no patient, that are held. */
  private static final int MOST_HELD = 200_000;

  /** A Patient that claims a key, and where it is in the file. */
  record Claim(String patient, Line line) {}

  /** The patients who share a value of a unique identifier. */
  private final Map<String, List<Claim>> shared = new HashMap<>();

  /** The broken lines of each patient. Those of nobody are under a blank. */
  final Map<String, List<Problem>> faults = new HashMap<>();

  /** The uses that something matched. */
  final Set<String> matched = new HashSet<>();

  private final SortedSpill byMedication;
  private final SortedSpill byReference;
  private final SortedSpill ofReplaced;
  private final boolean idIsOwn;
  private final int memoryBytes;
  private final FhirNotes notes;
  private final Map<String, String> keyOfReplacement = new HashMap<>();
  private final Map<String, String> successors = new HashMap<>();
  private final Map<String, List<Problem>> brokenByKey = new LinkedHashMap<>();
  private final Set<String> deleted = new HashSet<>();
  private final List<Claim> claims = new ArrayList<>();
  private final Map<String, String> codeOfUse = new HashMap<>();
  private SortedSpill byPatient;
  private boolean keysShowIds = true;
  private String currentKey = "";
  private String lastAbsent = "";

  /**
   * Starts with nothing.
   *
   * @param idIsOwn whether a patient's id is the Patient's own, and so shows in a reference
   * @param memoryBytes how much each of the sorts may hold in memory
   */
  PatientJoin(boolean idIsOwn, FhirNotes notes, int memoryBytes) {
    this.idIsOwn = idIsOwn;
    this.notes = notes;
    this.memoryBytes = memoryBytes;
    byPatient = new SortedSpill(memoryBytes);
    byMedication = new SortedSpill(memoryBytes);
    byReference = new SortedSpill(memoryBytes);
    ofReplaced = new SortedSpill(memoryBytes);
  }

  private static void checkRoom(int held) {
    if (held > MOST_HELD) {
      throw Refusal.tooLarge(
          "A FHIR export has at most %s replaced patients, deletions, or resources with no patient. Split it.",
          MOST_HELD);
    }
  }

  /**
   * Takes a Patient.
   *
   * @param replacement the key of the Patient that replaces it, or a blank
   * @param own its matches, starting with that of the Patient itself
   */
  void patient(String id, List<String> keys, String replacement, List<Match> own) {
    keys.forEach(key -> claim(key, id, own.get(0)));
    if (replacement.isEmpty()) {
      own.forEach(match -> place(id, match));
    } else {
      keysShowIds = false;
      keyOfReplacement.put(id, Match.clipped(replacement));
      checkRoom(keyOfReplacement.size());
      own.forEach(match -> ofReplaced.add(id, "", match.line()));
    }
  }

  private void claim(String key, String id, Match patient) {
    keysShowIds &= !key.startsWith(PATIENT) || Match.clipped(key).equals(PATIENT + id);
    byReference.add(
        Match.clipped(key),
        CLAIM,
        Match.line(patient.line().row(), requireNonNull(patient.line().sheet()), id));
  }

  private static String uniqueKey(String identifier, String value) {
    return UNIQUE + identifier + " " + Identifier.plain(value);
  }

  /** Takes a Patient's value of a unique identifier. */
  void holds(String id, String identifier, String value, Match patient) {
    claim(uniqueKey(identifier, value), id, patient);
  }

  /** Lists the patients who have this value of a unique identifier, if there are several. */
  List<Claim> holders(String identifier, String value) {
    return shared.getOrDefault(uniqueKey(identifier, value), List.of());
  }

  void medication(List<String> keys, Map<String, String> codesOfUses) {
    for (String key : keys) {
      byMedication.add(Match.clipped(key), CLAIM, Match.line(0, "", "", ""));
      codesOfUses.forEach(
          (use, code) -> byMedication.add(Match.clipped(key), CLAIM, Match.line(0, "", use, code)));
    }
  }

  /** Takes what is a match only if the Medication that it names has one of the use's codes. */
  void ofMedication(String medication, String patientKey, Match match) {
    byMedication.add(Match.clipped(medication), MATCH + Match.clipped(patientKey), match.line());
  }

  void ofPatient(String key, Match match) {
    if (idIsOwn && key.startsWith(PATIENT)) {
      place(Match.clipped(key).substring(PATIENT.length()), match);
    } else {
      byReference.add(Match.clipped(key), MATCH, match.line());
    }
  }

  void unplaced(Problem problem) {
    List<Problem> unplaced = faults.computeIfAbsent("", none -> new ArrayList<>());
    unplaced.add(problem);
    checkRoom(unplaced.size());
  }

  /** Takes a broken line, with the key of its patient or a blank. */
  void broken(String key, Problem problem) {
    brokenByKey.computeIfAbsent(key, none -> new ArrayList<>()).add(problem);
  }

  void deleted(String key) {
    deleted.add(Problem.shortened(key));
    checkRoom(deleted.size());
  }

  boolean isDeleted(Match match) {
    return deleted.contains(match.cell(Match.RESOURCE));
  }

  private void place(String id, Match match) {
    matched.add(match.cell(Match.USE));
    byPatient.add(id, match.identity(), match.line());
  }

  /** Resolves every reference, once the whole file has been read. */
  void resolve() {
    byMedication.forEach(this::resolveMedication);
    byMedication.close();
    if (idIsOwn && !keysShowIds) {
      takeBackPlaced();
    }
    if (!keyOfReplacement.isEmpty()) {
      findSuccessors();
      ofReplaced.forEach((id, order, line) -> placeReplaced(id, new Match(line)));
    }
    currentKey = "";
    byReference.forEach(this::resolvePatient);
    byReference.close();
    brokenByKey.forEach(
        (key, problems) -> {
          boolean named = idIsOwn && key.startsWith(PATIENT);
          addFaults(named ? key.substring(PATIENT.length()) : "", problems);
        });
  }

  /** Sends the matches that were placed by their reference alone to be resolved by the claims. */
  private void takeBackPlaced() {
    try (SortedSpill placed = byPatient) {
      byPatient = new SortedSpill(memoryBytes);
      placed.forEach(
          (id, identity, line) -> {
            if (new Match(line).isOf(ResourceType.PATIENT)) {
              byPatient.add(id, identity, line);
            } else {
              byReference.add(PATIENT + id, MATCH, line);
            }
          });
    }
  }

  /** Every match, by its patient's id and its resource. It is whole after {@link #resolve}. */
  SortedSpill byPatient() {
    return byPatient;
  }

  private void addFaults(String id, List<Problem> problems) {
    faults.computeIfAbsent(id, none -> new ArrayList<>()).addAll(problems);
  }

  private void resolveMedication(String key, String order, Line line) {
    if (!key.equals(currentKey)) {
      currentKey = key;
      codeOfUse.clear();
    }
    if (order.equals(CLAIM)) {
      codeOfUse.put(line.cell(0), line.cell(1));
      return;
    }
    Match match = new Match(line);
    String code = codeOfUse.get(match.cell(Match.USE));
    String patientKey = order.substring(MATCH.length());
    if (code != null) {
      ofPatient(patientKey, match.with(Match.CODE, code));
    } else if (codeOfUse.isEmpty() && match.counts()) {
      ofPatient(patientKey, match.marked(Mark.ABSENT_MEDICATION, key));
    }
  }

  /**
   * Follows each chain of replacements to its end. One that leaves the file, or loops, has none.
   */
  private void findSuccessors() {
    Set<String> wanted = new HashSet<>(keyOfReplacement.values());
    Map<String, String> idOfKey = new HashMap<>();
    byReference.forEach(
        (key, order, line) -> {
          if (order.equals(CLAIM) && wanted.contains(key)) {
            idOfKey.put(key, line.cell(0));
          }
        });
    for (String id : keyOfReplacement.keySet()) {
      String next = id;
      for (int hop = 0; hop < MOST_HOPS && next != null; hop++) {
        String later =
            keyOfReplacement.containsKey(next) ? idOfKey.get(keyOfReplacement.get(next)) : next;
        if (next.equals(later)) {
          successors.put(id, next);
          break;
        }
        next = later;
      }
    }
    notes.add(FhirNotes.Case.REPLACED, successors.size());
  }

  /** Of a replaced Patient only a death goes on. The Patient stays, in case it is enrolled. */
  private void placeReplaced(String id, Match match) {
    String successor = successors.get(id);
    String use = match.cell(Match.USE);
    if (successor == null) {
      place(id, match.marked(Mark.REPLACED_BY_ABSENT, requireNonNull(keyOfReplacement.get(id))));
    } else if (use.equals(Use.BORN) && !successor.equals(id)) {
      place(id, match.marked(Mark.REPLACED, successor));
    } else if (!use.equals(Use.BORN) && !match.cell(Match.TIME).isEmpty()) {
      place(successor, match.marked(Mark.NONE, ""));
    }
  }

  private void resolvePatient(String key, String order, Line line) {
    if (!key.equals(currentKey)) {
      currentKey = key;
      claims.clear();
    }
    if (order.equals(CLAIM)) {
      takeClaim(key, new Claim(successors.getOrDefault(line.cell(0), line.cell(0)), line));
      return;
    }
    Match match = new Match(line);
    if (!claims.isEmpty()) {
      Match given = claims.size() == 1 ? match : match.marked(Mark.AMBIGUOUS_PATIENT, key);
      claims.forEach(claim -> place(claim.patient(), given));
    } else if (idIsOwn && key.startsWith(PATIENT)) {
      place(key.substring(PATIENT.length()), match); // the cohort may have this patient already
    } else if (!match.cell(Match.USE).isEmpty() && !match.cell(Match.COPY).equals(lastAbsent)) {
      lastAbsent = match.cell(Match.COPY);
      notes.add(FhirNotes.Case.ABSENT_PATIENT);
    }
  }

  private void takeClaim(String key, Claim claim) {
    if (claims.size() < MOST_CLAIMS
        && claims.stream().noneMatch(other -> other.patient().equals(claim.patient()))) {
      claims.add(claim);
    }
    if (claims.size() > 1 && key.startsWith(UNIQUE)) {
      shared.put(key, List.copyOf(claims));
    }
    if (brokenByKey.containsKey(key)) {
      addFaults(claim.patient(), brokenByKey.remove(key));
    }
  }

  @Override
  public void close() {
    Stream.of(byPatient, byMedication, byReference, ofReplaced).forEach(SortedSpill::close);
  }
}

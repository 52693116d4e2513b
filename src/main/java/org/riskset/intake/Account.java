package org.riskset.intake;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.riskset.cohort.Fact;
import org.riskset.cohort.Value;
import org.riskset.intake.sheet.Line;

/** What a file says of one patient: facts, and what it says did not happen. */
final class Account {
  /** A fact, and the cell that dates it; column −1 if none does. */
  record Stated(Fact fact, Line line, int column) {}

  /** The covariate had this value throughout (from, to). */
  record Steady(String covariate, Value value, long from, long to, Line line, int column) {}

  /** In [from, to] these outcomes happened only as the file states. */
  record Complete(Set<String> outcomes, long from, long to, Line line, int column) {}

  final String patient;
  final List<Stated> facts = new ArrayList<>();
  final List<Steady> steady = new ArrayList<>();
  final List<Complete> complete = new ArrayList<>();
  final List<Problem> problems = new ArrayList<>();

  /** What the report should count, if the patient is taken. */
  final List<ImportCounts.Case> tally = new ArrayList<>();

  /** Why the patient left, for some exits. */
  final Map<Fact, String> reasons = new HashMap<>();

  /** Whether no column dates the entry, so that a recorded entry at another time stands. */
  boolean entryAssumed;

  Account(String patient) {
    this.patient = patient;
  }

  void state(Fact fact, Line line, int column) {
    facts.add(new Stated(fact, line, column));
  }

  boolean states(Predicate<Fact> test) {
    return facts.stream().map(Stated::fact).anyMatch(test);
  }
}

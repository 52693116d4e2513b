package org.riskset.intake.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.format.Line;
import org.riskset.intake.result.Problem;

/**
 * One patient's facts in a file, and the periods in which the file says that nothing else happened.
 */
public final class FileFacts {
  /** A fact, and the cell that dates it; column −1 if none does. */
  public record Stated(Fact fact, Line line, int column) {}

  /** The covariate had this value throughout (from, to). */
  public record Steady(String covariate, Value value, long from, long to, Line line, int column) {}

  /** In [from, to] these outcomes happened only as the file states. */
  public record Complete(Set<String> outcomes, long from, long to, Line line, int column) {}

  public final String patient;
  public final List<Stated> facts = new ArrayList<>();
  public final List<Steady> steady = new ArrayList<>();
  public final List<Complete> complete = new ArrayList<>();
  public final List<Problem> problems = new ArrayList<>();

  /** The cases that the report counts if the patient is accepted. */
  public final List<ImportCounts.Case> tally = new ArrayList<>();

  /** Why the patient left, for some exits. */
  public final Map<Fact, String> reasons = new HashMap<>();

  /** Whether no column dates the entry, in which case a recorded entry keeps its time. */
  public boolean entryAssumed;

  FileFacts(String patient) {
    this.patient = patient;
  }

  void state(Fact fact, Line line, int column) {
    facts.add(new Stated(fact, line, column));
  }

  boolean states(Predicate<Fact> test) {
    return facts.stream().map(Stated::fact).anyMatch(test);
  }
}

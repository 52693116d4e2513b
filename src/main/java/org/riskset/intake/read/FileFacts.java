package org.riskset.intake.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.protocol.Identifier;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Codes;
import org.riskset.intake.mapping.IdentifierColumn;
import org.riskset.intake.result.Problem;

/**
 * One patient's facts in a file, and the periods in which the file says that nothing else happened.
 */
public final class FileFacts {
  /**
   * A fact, and the cell that dates it; column −1 if none does.
   *
   * @param visit the planned visit that it does, if the file names one
   */
  public record Stated(Fact fact, Line line, int column, @Nullable String visit) {
    public Stated(Fact fact, Line line, int column) {
      this(fact, line, column, null);
    }
  }

  /** An identifier's value, and the row that has it. */
  public record Identifying(IdentifierColumn source, String value, Line line) {}

  /** The covariate had this value throughout (from, to). */
  public record Steady(String covariate, Value value, long from, long to, Line line, int column) {}

  /** In [from, to] these outcomes happened only as the file states. */
  public record Complete(Set<String> outcomes, long from, long to, Line line, int column) {}

  /** The event recorded at this position did not happen or, with a covariate, did not set it. */
  public record Denied(long position, @Nullable String covariate, Line line, int column) {}

  public final String patient;
  public final List<Stated> facts = new ArrayList<>();
  public final List<Identifying> identifiers = new ArrayList<>();
  public final List<Steady> steady = new ArrayList<>();
  public final List<Complete> complete = new ArrayList<>();
  public final List<Denied> denied = new ArrayList<>();
  public final List<Problem> problems = new ArrayList<>();

  /** The cases that the report counts if the patient is accepted. */
  public final List<ImportCounts.Case> tally = new ArrayList<>();

  /** Why the patient left, for some exits. */
  public final Map<Fact, String> reasons = new HashMap<>();

  /** Whether no column dates the entry, in which case a recorded entry keeps its time. */
  public boolean entryAssumed;

  /** The first dated row that names the entry's site, as a transfer to it. */
  public @Nullable Stated firstAtSite;

  /** Whether these rows are of one of several merged records, and so not the whole history. */
  public boolean partial;

  public FileFacts(String patient) {
    this.patient = patient;
  }

  /**
   * Whether two names may be spellings of one site, so that a change between them is no transfer.
   */
  public static boolean isSameSite(String one, String other) {
    return Identifier.plain(Codes.loosened(one)).equals(Identifier.plain(Codes.loosened(other)));
  }

  void state(Fact fact, Line line, int column) {
    facts.add(new Stated(fact, line, column));
  }

  boolean states(Predicate<Fact> test) {
    return facts.stream().map(Stated::fact).anyMatch(test);
  }
}

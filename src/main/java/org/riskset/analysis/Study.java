package org.riskset.analysis;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.FormatMethod;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.analysis.rows.Census;
import org.riskset.analysis.rows.CourseTally;
import org.riskset.analysis.rows.DayTally;
import org.riskset.analysis.rows.Group;
import org.riskset.analysis.rows.Plan;
import org.riskset.analysis.rows.RiskTally;
import org.riskset.analysis.rows.RowSet;
import org.riskset.analysis.rows.RowTally;
import org.riskset.analysis.rows.Selection;
import org.riskset.analysis.rows.Tally;
import org.riskset.analysis.rows.ValueTally;
import org.riskset.analysis.rows.View;
import org.riskset.cohort.Definition;
import org.riskset.cohort.Endpoint;
import org.riskset.cohort.Message;
import org.riskset.cohort.Refusal;
import org.riskset.cohort.Variable;
import org.riskset.live.Budget;
import org.riskset.live.Snapshot;
import org.riskset.stats.model.Coefficient;

/**
 * One request on one snapshot: what an entry of the catalogue asks for its data, and warns through.
 */
public final class Study {
  /** What a request gathers on its way, shared with the studies of its groups. */
  static final class Notes {
    final Set<Warning> warnings = new LinkedHashSet<>();
    final Map<String, Double> imputed = new TreeMap<>();
    final Map<String, Map<String, Double>> estimates;
    final Map<String, Long> bases = new HashMap<>();
    boolean counted;

    Notes(Map<String, Map<String, Double>> estimates) {
      this.estimates = estimates;
    }
  }

  private final Snapshot snapshot;
  private final Arguments arguments;
  private Selection selection;
  private boolean merging = true;
  private final @Nullable Budget budget;
  private final Notes notes;
  private final @Nullable Group group;
  private Census.@Nullable Totals totals;
  private List<String> lastColumns = List.of();

  /** Without a budget nothing is maintained, and every tally is counted from the snapshot. */
  Study(Snapshot snapshot, Arguments arguments, @Nullable Budget budget, Notes notes) {
    this(
        snapshot,
        arguments,
        Common.selection(arguments, snapshot.definition()),
        budget,
        notes,
        null);
  }

  private Study(
      Snapshot snapshot,
      Arguments arguments,
      Selection selection,
      @Nullable Budget budget,
      Notes notes,
      @Nullable Group group) {
    this.snapshot = snapshot;
    this.arguments = arguments;
    this.selection = selection;
    this.budget = budget;
    this.notes = notes;
    this.group = group;
  }

  /** The same request, on one group's rows. */
  public Study within(Group part) {
    return new Study(snapshot, arguments, selection.and(part.conditions()), budget, notes, part);
  }

  public Snapshot snapshot() {
    return snapshot;
  }

  public Definition definition() {
    return snapshot.definition();
  }

  public Arguments arguments() {
    return arguments;
  }

  public <T> T get(Parameter<T> parameter) {
    return arguments.get(parameter);
  }

  public Selection selection() {
    return selection;
  }

  /** For an analysis whose own parameters decide what competes. */
  public void redefine(Endpoint endpoint) {
    selection = selection.withEndpoint(endpoint);
  }

  /** For a method that depends on where rows end, even if no variable in use changes there. */
  public void keepRowsApart() {
    merging = false;
  }

  public void warnOfInexactTimes() {
    warn(
        Warning.Code.INEXACT_TIMES,
        "Some outcomes are known only to lie in an interval, and were given a point in it. turnbull and parametric use the intervals themselves.");
  }

  public void warnOfMergedEvents(int count) {
    warn(
        Warning.Code.MERGED_EVENTS,
        "Events that share their time with another of the same patient, and count once with it: %s.",
        count);
  }

  public double level() {
    return get(Common.LEVEL);
  }

  public Variable variable(String name) {
    return Variable.named(definition(), snapshot.sites(), name);
  }

  /** The names that a parameter lists, which must be categories. */
  public List<String> categories(Parameter<List<String>> parameter) {
    for (String name : get(parameter)) {
      if (variable(name).levels() == null) {
        throw Refusal.invalid(
            "%s takes categories, and %s is a number. Add a band of it to the cohort's definition.",
            parameter.name(), name);
      }
    }
    return get(parameter);
  }

  /**
   * The categories of {@code by} and then of {@code strata}, which for a curve both make groups.
   */
  public List<String> grouping() {
    return Stream.concat(categories(Common.BY).stream(), categories(Common.STRATA).stream())
        .distinct()
        .toList();
  }

  /** The maintained risk tables. */
  public RiskTally.Tables riskTables(List<String> by, List<String> strata) {
    List<String> columns = Stream.concat(by.stream(), strata.stream()).toList();
    return note(read(plan(columns), new RiskTally.Of(by.size()), RiskTally::read));
  }

  /** The maintained distinct rows. */
  public RowSet rows(List<String> columns) {
    return note(
        read(plan(columns.stream().distinct().toList()), new RowTally.Of(), RowTally::read));
  }

  /** Each patient's own rows, which takes a pass over them all. */
  public RowSet patientRows(List<String> columns) {
    Plan plan = plan(columns);
    Census census = new Census(plan);
    RowSet rows = RowSet.byPatient(snapshot, plan, census);
    totals = census.totals();
    notes.counted = true;
    return rows;
  }

  /** The maintained courses of the patients in each group. */
  public CourseTally.Courses courses() {
    return note(read(plan(grouping()).withEveryone(), new CourseTally.Of(), CourseTally::read));
  }

  /** The maintained counts of each group by calendar day, up to some day. */
  public DayTally.Days days(DayTally.Of kind, long lastDay) {
    return note(read(dayPlan(kind), kind, tally -> tally.upTo(lastDay)));
  }

  Plan dayPlan(DayTally.Of kind) {
    Plan plan = plan(grouping()).withEveryone();
    boolean bySite =
        definition().population().stream()
            .anyMatch(part -> part.levels().containsKey(Variable.SITE));
    return bySite || Variable.SITE.equals(kind.census()) ? plan.coding(snapshot.sites()) : plan;
  }

  /** The groups that have patients. */
  public List<RiskTally.Arm> groups(List<String> by) {
    return riskTables(by, List.of()).arms();
  }

  /** Counts the rows that have these variables, for {@link #totals}. */
  public void count(List<String> variables) {
    note(read(plan(variables.stream().distinct().toList()), new RowTally.Of(), tally -> tally));
  }

  /** The variables of the rows that were last asked for. */
  public List<String> columns() {
    return lastColumns;
  }

  private Plan plan(List<String> columns) {
    lastColumns = columns;
    Plan plan = Plan.of(selection, columns, snapshot);
    return imputing(merging ? plan : plan.unmerged());
  }

  Plan imputing(Plan plan) {
    if (selection.missing() == Selection.Missing.EXCLUDE) {
      return plan;
    }
    Map<String, Double> typical =
        read(plan.forImputing(), new ValueTally.Of(), ValueTally::typical).value();
    notes.imputed.putAll(typical);
    return plan.imputing(typical);
  }

  private <T extends Tally, R> View.Reading<R> read(
      Plan plan, Tally.Kind<T> kind, Function<T, R> reader) {
    if (budget == null) {
      notes.counted = true;
      return new View<>(plan, kind).read(snapshot, reader);
    }
    Budget.Key key = new Budget.Key(snapshot.head().key(), List.of(plan, kind, snapshot.open()));
    @SuppressWarnings("unchecked") // the kind is part of the key
    View<T> view = budget.get(key, View.class, () -> new View<>(plan, kind));
    try {
      View.Reading<R> reading = view.read(snapshot, reader);
      notes.counted |= reading.made();
      return reading;
    } finally {
      budget.weigh(key);
    }
  }

  @CanIgnoreReturnValue
  private <R> R note(View.Reading<R> reading) {
    totals = reading.totals();
    return reading.value();
  }

  /** Of the rows that were last asked for. */
  public Census.Totals totals() {
    return requireNonNull(totals, "no rows were asked for");
  }

  @FormatMethod
  public void warn(Warning.Code code, String template, Object... values) {
    Message message = Message.of(template, values);
    notes.warnings.add(
        new Warning(code, group == null ? message : Message.of("%s: %s", group.name(), message)));
  }

  /** Says that the result, or one level's coefficients, rest on only so many of the patients. */
  public void restsOn(@Nullable String level, long patients) {
    notes.bases.merge(
        level != null ? level : group == null ? "" : group.name(), patients, Math::min);
  }

  /** The estimates of a part of the model when this request was last answered, to start from. */
  public Map<String, Double> earlier(String part) {
    return notes.estimates.getOrDefault(slot(part), Map.of());
  }

  public void remember(String part, List<Coefficient> coefficients) {
    notes.estimates.put(slot(part), Coefficient.estimates(coefficients));
  }

  private String slot(String part) {
    return group == null ? part : part + group.levels();
  }
}

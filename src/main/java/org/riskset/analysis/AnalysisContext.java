package org.riskset.analysis;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import com.google.errorprone.annotations.FormatMethod;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.definition.Endpoint;
import org.riskset.cohort.timeline.Condition;
import org.riskset.cohort.timeline.Variable;
import org.riskset.live.MemoryCache;
import org.riskset.live.Snapshot;
import org.riskset.result.Warning;
import org.riskset.rows.select.Group;
import org.riskset.rows.select.Histories;
import org.riskset.rows.select.Plan;
import org.riskset.rows.select.RowSet;
import org.riskset.rows.select.Selection;
import org.riskset.rows.select.SelectionCounts;
import org.riskset.rows.tally.CourseTally;
import org.riskset.rows.tally.DayTally;
import org.riskset.rows.tally.EntryTally;
import org.riskset.rows.tally.Frequencies;
import org.riskset.rows.tally.HistoryTally;
import org.riskset.rows.tally.IncrementalTally;
import org.riskset.rows.tally.RiskTally;
import org.riskset.rows.tally.RowTally;
import org.riskset.rows.tally.Tally;
import org.riskset.rows.tally.ValueTally;
import org.riskset.stats.model.Coefficient;

/** One request on one snapshot. An analysis gets its data here, and raises its warnings here. */
public final class AnalysisContext {
  /** What a request collects while it runs. The contexts of its groups share it. */
  public static final class Notes {
    public final Set<Warning> warnings = new LinkedHashSet<>();
    public final Map<String, Double> imputed = new TreeMap<>();
    final Map<String, Map<String, Double>> estimates;
    public final Map<String, Long> bases = new HashMap<>();
    public boolean counted;

    public Notes(Map<String, Map<String, Double>> estimates) {
      this.estimates = estimates;
    }
  }

  private final Snapshot snapshot;
  private final Arguments arguments;
  private Selection selection;
  private boolean merging = true;
  private final @Nullable MemoryCache cache;
  private final Notes notes;
  private final @Nullable Group group;
  private SelectionCounts.@Nullable Totals totals;
  private List<String> lastColumns = List.of();

  /** Without a cache nothing is maintained, and every tally is counted from the snapshot. */
  public AnalysisContext(
      Snapshot snapshot, Arguments arguments, @Nullable MemoryCache cache, Notes notes) {
    this(
        snapshot, arguments, SelectionArguments.selection(arguments, snapshot), cache, notes, null);
  }

  private AnalysisContext(
      Snapshot snapshot,
      Arguments arguments,
      Selection selection,
      @Nullable MemoryCache cache,
      Notes notes,
      @Nullable Group group) {
    this.snapshot = snapshot;
    this.arguments = arguments;
    this.selection = selection;
    this.cache = cache;
    this.notes = notes;
    this.group = group;
  }

  /** Restricts the request to one group's rows. */
  public AnalysisContext within(Group part) {
    return new AnalysisContext(
        snapshot, arguments, selection.and(part.conditions()), cache, notes, part);
  }

  /** Restricts the request to the rows that satisfy a further condition. */
  public AnalysisContext where(Condition condition) {
    return new AnalysisContext(
        snapshot, arguments, selection.and(List.of(condition)), cache, notes, group);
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

  /** Replaces the endpoint, for an analysis whose own parameters decide which outcomes compete. */
  public void redefine(Endpoint endpoint) {
    selection = selection.withEndpoint(endpoint);
  }

  /** Lets states take the place of the event, even if the request names none. */
  public void followStates() {
    selection = selection.following(SelectionArguments.states(arguments, snapshot));
  }

  /**
   * Stops adjacent rows with equal values from being merged, for a method that uses each row's end.
   */
  public void keepRowsApart() {
    merging = false;
  }

  public void warnOfInexactTimes() {
    warn(
        Warning.Code.INEXACT_TIMES,
        "Some outcomes are interval-censored, and each was given one time in its interval. turnbull and parametric use the intervals themselves.");
  }

  public void warnOfMergedEvents(int count) {
    warn(
        Warning.Code.MERGED_EVENTS,
        "Events that share their time with another of the same patient, and count once with it: %s.",
        count);
  }

  /** Whether the request is restricted to one group of {@code by}. */
  public boolean isWithinGroup() {
    return group != null;
  }

  public double level() {
    return get(CommonParameters.LEVEL);
  }

  public Variable variable(String name) {
    return Variable.named(definition(), snapshot.sites(), name);
  }

  /** Returns the variables that a parameter lists, and refuses any that is not a category. */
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

  /** Lists the categories of {@code by} and then of {@code strata}. A curve is grouped by both. */
  public List<String> grouping() {
    return Stream.concat(
            categories(CommonParameters.BY).stream(), categories(CommonParameters.STRATA).stream())
        .distinct()
        .toList();
  }

  /** Returns the risk tables, which are kept up to date incrementally. */
  public RiskTally.Tables riskTables(List<String> by, List<String> strata) {
    List<String> columns = Stream.concat(by.stream(), strata.stream()).toList();
    return note(read(plan(columns), new RiskTally.Of(by.size()), RiskTally::read));
  }

  /** Returns the distinct rows with their counts, which are kept up to date incrementally. */
  public RowSet rows(List<String> columns) {
    return note(
        read(plan(columns.stream().distinct().toList()), new RowTally.Of(), RowTally::read));
  }

  /** Returns the patients' distinct first rows, which are kept up to date incrementally. */
  public RowSet firstRows(List<String> columns) {
    return note(
        read(plan(columns.stream().distinct().toList()), new RowTally.OfFirst(), RowTally::read));
  }

  /**
   * Counts the patients of the rows with these columns by their first value of one of them. The
   * counts are kept up to date incrementally.
   */
  public Frequencies firstValues(List<String> columns, String variable) {
    return read(plan(columns), new ValueTally.Of(), tally -> tally.of(variable)).value();
  }

  /**
   * Returns the distinct histories, which are kept up to date incrementally.
   *
   * @param columns those of {@link #grouping}, and then any whose first values are wanted
   */
  public Histories histories(List<String> columns, HistoryTally.Endings endings) {
    return note(
        read(plan(columns), new HistoryTally.Of(grouping().size(), endings), HistoryTally::read));
  }

  /** Returns every patient's own rows. This takes a pass over all the patients. */
  public RowSet patientRows(List<String> columns) {
    Plan plan = plan(columns);
    SelectionCounts selectionCounts = new SelectionCounts(plan);
    RowSet rows = RowSet.byPatient(snapshot, plan, selectionCounts);
    totals = selectionCounts.totals();
    notes.counted = true;
    return rows;
  }

  /** Returns each group's outcomes, entry values and follow-up, kept up to date incrementally. */
  public CourseTally.Courses courses() {
    return note(read(plan(grouping()).withEveryone(), new CourseTally.Of(), CourseTally::read));
  }

  /** Returns each group's values of some variables at entry, kept up to date incrementally. */
  public SortedMap<List<Integer>, EntryTally.Entries> entries(List<String> variables) {
    Plan plan = plan(grouping()).withEveryone();
    return note(
        read(
            variables.contains(Variable.SITE) ? plan.coding(snapshot.sites()) : plan,
            new EntryTally.Of(variables),
            EntryTally::read));
  }

  /** Returns each group's counts by calendar day, kept up to date incrementally. */
  public DayTally.Days days(DayTally.Of kind, long lastDay) {
    return note(read(dayPlan(kind), kind, tally -> tally.upTo(lastDay)));
  }

  public Plan dayPlan(DayTally.Of kind) {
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

  public Plan imputing(Plan plan) {
    if (selection.missing() == Selection.Missing.EXCLUDE) {
      return plan;
    }
    Map<String, Double> typical =
        read(plan.forImputing(), new ValueTally.Of(), ValueTally::typical).value();
    notes.imputed.putAll(typical);
    return plan.imputing(typical);
  }

  private <T extends Tally, R> IncrementalTally.Reading<R> read(
      Plan plan, Tally.Kind<T> kind, Function<T, R> reader) {
    if (cache == null) {
      notes.counted = true;
      return new IncrementalTally<>(plan, kind).read(snapshot, reader);
    }
    MemoryCache.Key key =
        new MemoryCache.Key(snapshot.head().key(), List.of(plan, kind, snapshot.open()));
    @SuppressWarnings("unchecked") // the kind is part of the key
    IncrementalTally<T> view =
        cache.get(key, IncrementalTally.class, () -> new IncrementalTally<>(plan, kind));
    try {
      IncrementalTally.Reading<R> reading = view.read(snapshot, reader);
      notes.counted |= reading.made();
      return reading;
    } finally {
      cache.weigh(key);
    }
  }

  @CanIgnoreReturnValue
  private <R> R note(IncrementalTally.Reading<R> reading) {
    totals = reading.totals();
    return reading.value();
  }

  /** Returns the counts of the rows that were last asked for. */
  public SelectionCounts.Totals totals() {
    return requireNonNull(totals, "no rows were asked for");
  }

  @FormatMethod
  public void warn(Warning.Code code, String template, Object... values) {
    Message message = Message.of(template, values);
    notes.warnings.add(
        new Warning(code, group == null ? message : Message.of("%s: %s", group.name(), message)));
  }

  /** Raises a warning that holds for every group alike, and so names none. */
  public void warnOnce(Warning.Code code, Message message) {
    notes.warnings.add(new Warning(code, message));
  }

  /**
   * Records how many patients the result, or one level's coefficients, rest on. Masking uses it.
   */
  public void restsOn(@Nullable String level, long patients) {
    notes.bases.merge(
        level != null ? level : group == null ? "" : group.name(), patients, Math::min);
  }

  /** Returns the estimates from this request's last answer, as starting values for a fit. */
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

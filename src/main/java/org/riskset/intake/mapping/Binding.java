package org.riskset.intake.mapping;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.field.Value;
import org.riskset.cohort.rules.EventRules;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Line;
import org.riskset.intake.mapping.Mapping.Role;

/** A mapping resolved against a cohort and a file: each column's index, and each code's meaning. */
public final class Binding {
  /** A status: an outcome, or else censored or lost. */
  public record Ending(@Nullable String outcome, boolean lost) {
    public static final Ending CENSORED = new Ending(null, false);
  }

  public record Fed(int column, CovariateColumn covariate) {}

  public record Switch(int column, String covariate, Value from, Value to) {}

  public record Repeat(int at, List<Fed> covariates) {}

  public final Mapping mapping;
  public final Cells cells;
  public final Definition definition;
  public final int statusColumn;
  public final Codes<Ending> endings = new Codes<>();
  public final Set<String> statusOutcomes = new HashSet<>();
  public final Map<String, Integer> outcomeDates = new LinkedHashMap<>();
  public final List<Fed> covariates;
  public final List<Repeat> repeats;
  public final List<IdentifierColumn> identifiers = new ArrayList<>();
  public final List<Switch> switches = new ArrayList<>();

  /** The columns that may end follow-up, in order; or the one that holds its length. */
  public final List<Integer> ends;

  /** The columns that may date a row of visits, in order. */
  public final List<Integer> ats;

  public final VisitDates visitDates;

  private final @Nullable CodeLabels siteLabels;
  private Set<String> knownSites = Set.of();
  private final Map<Role, Integer> roles = new EnumMap<>(Role.class);
  private final Map<Integer, Codes<Boolean>> only = new LinkedHashMap<>();
  private final EventRules rules;
  private final int[] timeColumns;
  private final int[] numberColumns;
  private final int[] dateFieldColumns;

  public Binding(Mapping mapping, Cells cells, Definition definition, Instant now) {
    this.mapping = mapping;
    this.cells = cells;
    this.definition = definition;
    rules = new EventRules(definition, now);
    if (mapping.entersAtZero() && definition.clock() == Clock.DATE) {
      throw Refusal.invalid("entry can be 0 only on the number clock. Name a column.");
    }
    mapping.columns().forEach((role, name) -> roles.put(role, cells.index(name)));
    ats = mapping.dating().at().stream().map(cells::index).toList();
    CodeLabels ofSites = mapping.has(Role.SITE) ? cells.valueLabels(column(Role.SITE)) : null;
    siteLabels = ofSites == null || ofSites.isEmpty() ? null : ofSites;
    Mapping.Duration duration = mapping.duration();
    ends =
        (duration == null ? mapping.ends() : List.of(duration.column()))
            .stream().map(cells::index).toList();
    statusColumn = mapping.status() == null ? -1 : bind(mapping.status());
    mapping
        .outcomeDates()
        .forEach((outcome, name) -> outcomeDates.put(outcome(outcome), cells.index(name)));
    covariates = bind(mapping.covariates());
    visitDates = new VisitDates(mapping.dating(), covariates, cells);
    repeats =
        mapping.repeats().stream()
            .map(visit -> new Repeat(cells.index(visit.at()), bind(visit.covariates())))
            .toList();
    mapping.switchDates().forEach(step -> switches.add(bind(step)));
    mapping.only().forEach(this::keepOnly);
    mapping
        .identifiers()
        .forEach(
            (name, column) ->
                identifiers.add(
                    new IdentifierColumn(
                        definition.protocol().requireIdentifier(name),
                        cells.index(column),
                        cells.format)));
    dateFieldColumns =
        allFed()
            .filter(fed -> fed.covariate().isDate())
            .mapToInt(Fed::column)
            .filter(
                column ->
                    definition.clock() == Clock.NUMBER
                        || Arrays.stream(findTimeColumns()).noneMatch(time -> time == column))
            .distinct()
            .toArray();
    timeColumns = findTimeColumns();
    numberColumns =
        Stream.concat(
                allFed().filter(fed -> fed.covariate().isNumber()).map(Fed::column),
                ends.stream().filter(column -> duration != null))
            .distinct()
            .mapToInt(Integer::intValue)
            .toArray();
    if (mapping.has(Role.BORN)) {
      cells.dates.markBirths(column(Role.BORN));
    }
  }

  private int bind(Mapping.Status status) {
    CodeLabels labels = cells.valueLabels(cells.index(status.column()));
    status
        .outcomes()
        .forEach((code, name) -> labels.put(endings, code, new Ending(outcome(name), false)));
    status.censored().forEach(code -> labels.put(endings, code, Ending.CENSORED));
    status.lost().forEach(code -> labels.put(endings, code, new Ending(null, true)));
    statusOutcomes.addAll(status.outcomes().values());
    return cells.index(status.column());
  }

  private List<Fed> bind(Map<String, Mapping.Source> sources) {
    return sources.entrySet().stream()
        .map(
            named ->
                new Fed(
                    cells.index(named.getValue().column()),
                    new CovariateColumn(
                        rules.requireRecorded(named.getKey()), named.getValue(), cells)))
        .toList();
  }

  private Switch bind(Mapping.Switch step) {
    CovariateColumn values =
        new CovariateColumn(
            rules.requireRecorded(step.covariate()), Mapping.Source.of(step.column()), cells);
    return new Switch(
        cells.index(step.column()),
        step.covariate(),
        values.literal(step.from()),
        values.literal(step.to()));
  }

  private void keepOnly(String column, List<String> codes) {
    Codes<Boolean> kept = new Codes<>();
    CodeLabels labels = cells.valueLabels(cells.index(column));
    codes.forEach(code -> labels.put(kept, code, true));
    only.put(cells.index(column), kept);
  }

  private int[] findTimeColumns() {
    return Stream.of(
            roles.keySet().stream()
                .filter(role -> role != Role.PATIENT && role != Role.SITE)
                .map(this::column),
            ends.stream().filter(column -> mapping.duration() == null),
            ats.stream(),
            outcomeDates.values().stream(),
            switches.stream().map(Switch::column),
            repeats.stream().map(Repeat::at))
        .flatMap(columns -> columns)
        .distinct()
        .mapToInt(Integer::intValue)
        .toArray();
  }

  private String outcome(String name) {
    definition.requireOutcome(name);
    return name;
  }

  /** The role's column, or −1. */
  public int column(Role role) {
    return roles.getOrDefault(role, -1);
  }

  /** Learns the cohort's sites, if the file's have labels and so could be called by either. */
  public void knowSites(Supplier<Set<String>> ofCohort) {
    knownSites = siteLabels == null ? Set.of() : ofCohort.get();
  }

  /** Returns the site in a cell. A labelled code is its label, unless the cohort uses the code. */
  public String site(String cell) {
    if (siteLabels == null) {
      return cell;
    }
    String known = siteLabels.find(cell, name -> knownSites.contains(name) ? name : null);
    if (known != null) {
      return known;
    }
    boolean byCode =
        siteLabels.codes().stream()
            .anyMatch(code -> knownSites.contains(code) && !siteLabels.isAmbiguous(code));
    return byCode || !siteLabels.hasOwnLabel(cell) ? cell : siteLabels.labelOf(cell);
  }

  public int[] timeColumns() {
    return timeColumns.clone();
  }

  /** The covariates' columns, at entry and at each repeat. */
  public Stream<Fed> allFed() {
    return Stream.concat(
        covariates.stream(), repeats.stream().flatMap(visit -> visit.covariates().stream()));
  }

  /** Whether a row is among those that the mapping's {@code only} keeps. */
  public boolean keeps(Line line) {
    return only.isEmpty()
        || cells.sheet.misfit(line) != null
        || only.entrySet().stream()
            .allMatch(kept -> kept.getValue().find(line.cell(kept.getKey())) != null);
  }

  /** Passes a row's dates and numbers to the first pass of their readers. */
  public void survey(Line line) {
    visitDates.survey(line);
    for (int column : timeColumns) {
      cells.surveyTime(line, column);
    }
    for (int column : numberColumns) {
      cells.numbers.survey(line, column);
    }
    for (int column : dateFieldColumns) {
      if (!cells.isMissing(line, column)) {
        cells.dates.survey(line, column);
      }
    }
  }
}

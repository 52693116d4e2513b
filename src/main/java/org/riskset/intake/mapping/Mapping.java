package org.riskset.intake.mapping;

import static org.riskset.base.Message.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.time.Unit;
import org.riskset.format.cell.MissingValues;
import org.riskset.format.cell.ReadOptions;
import org.riskset.format.column.NumberReader;

/**
 * Says what each column of a file holds.
 *
 * @param columns the column of each role that is given; for the end and for a visit's time, the
 *     first of their lists
 * @param ends the columns that may end follow-up; the first that is filled is used
 * @param entersAtZero whether everyone enters at time 0, and not at their first row
 * @param identifiers the column of each identifier, by its name
 * @param only the rows to read: those whose cell in each of these columns is one of its codes
 * @param link whether the file only adds to known patients; if null, that is inferred
 * @param newIds whether to enrol an id that differs from a known one only by zeros or case
 * @param json the mapping as it was given, which is stored with the import
 */
public record Mapping(
    Layout layout,
    Map<Role, String> columns,
    Dating dating,
    List<String> ends,
    @Nullable Duration duration,
    boolean entersAtZero,
    @Nullable Status status,
    Map<String, String> outcomeDates,
    List<Switch> switchDates,
    Map<String, Source> covariates,
    Map<String, String> identifiers,
    List<Repeat> repeats,
    Map<String, List<String>> only,
    ReadOptions format,
    @Nullable Boolean link,
    boolean newIds,
    ObjectNode json) {

  /** What one row of the file represents. */
  public enum Layout {
    PATIENTS,
    VISITS,
    INTERVALS,
    /** A log that Riskset exported. */
    EVENTS
  }

  /** The mapping keys that each name one column. */
  public enum Role {
    PATIENT,
    ENTRY,
    ORIGIN,
    BORN,
    SITE,
    AT,
    START,
    END,
    AFTER
  }

  /**
   * The codes of a status column.
   *
   * @param lastRow whether it is the patient's final status, repeated on each of their rows
   */
  public record Status(
      String column,
      Map<String, String> outcomes,
      List<String> censored,
      List<String> lost,
      boolean lastRow) {}

  /**
   * How the values in a table of visits are dated.
   *
   * @param at the columns that may date a row; the first that is filled is used
   * @param datedBy the columns that date only some covariates, with those covariates
   * @param atEntry the covariates that are values at entry, whatever the date of their row
   * @param skipUndated whether to leave out the values of a visit whose date is blank
   */
  public record Dating(
      List<String> at,
      Map<String, List<String>> datedBy,
      List<String> atEntry,
      boolean skipUndated) {
    public static final Dating NONE = new Dating(List.of(), Map.of(), List.of(), false);
  }

  /** A length of follow-up from the entry, or from an interval's start. */
  public record Duration(String column, Unit unit) {}

  /** A covariate that is {@code from} at entry, and {@code to} after the column's date. */
  public record Switch(String column, String covariate, String from, String to) {}

  /**
   * A covariate's column, and what its codes stand for; a blank meaning is a missing value.
   *
   * @param ticks for choices that have a yes/no column for each level, those columns by level.
   *     {@code column} is then the first of them.
   */
  public record Source(
      String column,
      Map<String, String> ticks,
      Map<String, String> values,
      MissingValues missing,
      NumberReader.Options numbers) {
    public static Source of(String column) {
      return new Source(column, Map.of(), Map.of(), MissingValues.NONE, NumberReader.Options.NONE);
    }

    Stream<String> columns() {
      return ticks.isEmpty() ? Stream.of(column) : ticks.values().stream();
    }
  }

  /** The columns of one visit, in a file that has a row for each patient. */
  public record Repeat(String at, Map<String, Source> covariates) {}

  public static Mapping read(JsonNode json) {
    Mapping mapping = MappingJson.read(json);
    mapping.checkRoles();
    mapping.checkOptions();
    mapping.checkDating();
    return mapping;
  }

  private void checkRoles() {
    if (layout == Layout.EVENTS && !columnNames().isEmpty()) {
      throw Refusal.invalid(
          "The events layout has columns of its own. Give nothing but layout and format.");
    }
    List<Role> required =
        switch (layout) {
          case PATIENTS -> status != null && outcomeDates.isEmpty() ? List.of(Role.END) : List.of();
          case EVENTS -> List.of();
          case VISITS -> List.of(Role.PATIENT, Role.AT);
          case INTERVALS -> List.of(Role.PATIENT, Role.START, Role.END);
        };
    for (Role role : required) {
      if (!(role == Role.END ? hasEnd() : has(role) || json.path(Words.of(role)).isArray())) {
        throw Refusal.invalid("This mapping needs %s, to name a column.", Words.of(role));
      }
    }
    for (Role role : List.of(Role.AT, Role.START)) {
      if (has(role) && !required.contains(role)) {
        throw meaningless(Words.of(role));
      }
    }
  }

  private void checkOptions() {
    if (!repeats.isEmpty() && layout != Layout.PATIENTS) {
      throw meaningless("repeats");
    }
    if (status != null && status.lastRow() && layout == Layout.PATIENTS) {
      throw meaningless("status.lastRow");
    }
    if (duration != null && has(Role.END)) {
      throw Refusal.invalid("duration takes the place of end. Keep one.");
    }
    if (has(Role.AFTER) && status == null && outcomeDates.size() != 1) {
      throw Refusal.invalid(
          "after is the start of an outcome's interval, so status must be mapped too.");
    }
    for (Switch step : switchDates) {
      if (allCovariates().anyMatch(sources -> sources.containsKey(step.covariate()))) {
        throw Refusal.invalid(
            "%s is both in covariates and in switchDates. Keep one.", quote(step.covariate()));
      }
    }
  }

  private void checkDating() {
    for (String key : List.of("datedBy", "atEntry", "undated")) {
      if (json.hasNonNull(key) && layout != Layout.VISITS) {
        throw meaningless(key);
      }
    }
    for (String column : dating.datedBy().keySet()) {
      if (!dating.at().contains(column)) {
        throw Refusal.invalid("%s is in datedBy, so it must be listed in at too.", quote(column));
      }
    }
    List<String> named =
        Stream.concat(
                dating.atEntry().stream(), dating.datedBy().values().stream().flatMap(List::stream))
            .toList();
    for (String name : named) {
      if (!covariates.containsKey(name) || Collections.frequency(named, name) > 1) {
        throw Refusal.invalid(
            "%s must be in covariates, and only once in datedBy and atEntry.", quote(name));
      }
    }
  }

  private Refusal meaningless(String key) {
    return Refusal.invalid("%s has no meaning in the %s layout.", key, Words.of(layout));
  }

  public boolean has(Role role) {
    return columns.containsKey(role);
  }

  public boolean hasEnd() {
    return has(Role.END) || duration != null;
  }

  /** Whether it has measurements at several times, in rows or in columns. */
  public boolean hasVisits() {
    return layout == Layout.VISITS || !repeats.isEmpty();
  }

  private Stream<Map<String, Source>> allCovariates() {
    return Stream.concat(Stream.of(covariates), repeats.stream().map(Repeat::covariates));
  }

  /** Every column that it names. */
  public List<String> columnNames() {
    return Stream.of(
            columns.values().stream(),
            dating.at().stream(),
            ends.stream(),
            Stream.ofNullable(duration).map(Duration::column),
            Stream.ofNullable(status).map(Status::column),
            outcomeDates.values().stream(),
            switchDates.stream().map(Switch::column),
            repeats.stream().map(Repeat::at),
            allCovariates().flatMap(sources -> sources.values().stream()).flatMap(Source::columns),
            identifiers.values().stream(),
            only.keySet().stream())
        .flatMap(names -> names)
        .distinct()
        .toList();
  }
}

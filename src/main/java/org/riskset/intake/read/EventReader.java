package org.riskset.intake.read;

import static java.util.Objects.requireNonNullElse;
import static org.riskset.base.Message.quote;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.field.Value;
import org.riskset.format.Line;
import org.riskset.format.table.Sheet;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.EventColumns;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.result.Problem.Reason;

/** Turns one patient's rows of an exported log into their live facts. */
final class EventReader {
  private static final List<Role> ROLES =
      List.of(Role.PATIENT, Role.AT, Role.ORIGIN, Role.BORN, Role.SITE, Role.AFTER);

  private final Binding binding;
  private final PatientCells cells;
  private final FileFacts facts;
  private final Map<Long, Map<String, Value>> values = new HashMap<>();

  private EventReader(Binding binding, String patient, List<Line> lines) {
    this.binding = binding;
    this.cells = new PatientCells(binding, patient, lines);
    this.facts = cells.facts;
  }

  /** The columns by which an exported log is recognised. */
  static List<String> expected() {
    return List.of("type", "patient", "at");
  }

  /** Builds the layout's fixed mapping for the columns that this file has. */
  static Mapping mapping(Mapping given, Sheet sheet) {
    Map<Role, String> roles = new EnumMap<>(Role.class);
    ROLES.stream()
        .filter(
            role -> expected().contains(Words.of(role)) || sheet.find(Words.of(role)).length > 0)
        .forEach(role -> roles.put(role, Words.of(role)));
    Map<String, Mapping.Source> covariates = new LinkedHashMap<>();
    for (String column : sheet.columns()) {
      if (column.startsWith(EventColumns.COVARIATE)) {
        covariates.put(
            column.substring(EventColumns.COVARIATE.length()), Mapping.Source.of(column));
      } else if (!column.isEmpty()
          && !EventColumns.FIELDS.contains(column)
          && !column.equals(EventColumns.UNKNOWN)) {
        throw Refusal.invalid(
            "The events layout has no column %s. A covariate's column is called covariates.NAME.",
            quote(column));
      }
    }
    return new Mapping(
        given.layout(),
        roles,
        List.of(),
        null,
        false,
        null,
        Map.of(),
        List.of(),
        covariates,
        List.of(),
        Map.of(),
        given.format().ofExport(sheet.source()),
        false,
        true,
        given.json());
  }

  /** Whether a row is an event of the whole cohort, which is not imported. */
  static boolean isOfCohort(Sheet sheet, Line line) {
    return line.cell(sheet.find("patient")[0]).isEmpty()
        && Words.find(Event.Type.class, line.cell(sheet.find("type")[0])).isEmpty();
  }

  static FileFacts read(Binding binding, String patient, List<Line> lines) {
    EventReader reader = new EventReader(binding, patient, lines);
    Set<String> dead = new HashSet<>();
    lines.forEach(
        line -> dead.addAll(List.of(reader.cell(line, "target"), reader.cell(line, "replaces"))));
    dead.remove("");
    lines.stream()
        .filter(line -> !dead.contains(reader.cell(line, "position")))
        .forEach(reader::take);
    reader.settleValues();
    return reader.facts;
  }

  private int column(String name) {
    return Arrays.stream(binding.cells.sheet.find(name)).findFirst().orElse(-1);
  }

  private String cell(Line line, String name) {
    return column(name) < 0 ? "" : line.cell(column(name));
  }

  private void take(Line line) {
    Event.Type type = Words.find(Event.Type.class, cell(line, "type")).orElse(null);
    if (type == null) {
      cells.fault(
          line,
          column("type"),
          Reason.BAD_VALUE,
          Message.of(
              "It is not a type of event. %s",
              Words.remedy(cell(line, "type"), Words.all(Event.Type.class))));
      return;
    }
    Long at =
        type == Event.Type.RETRACTION ? null : cells.requiredTime(line, binding.column(Role.AT));
    if (at == null) {
      return;
    }
    if (type == Event.Type.OUTCOME && binding.definition.outcomeIndex(cell(line, "outcome")) < 0) {
      Message remedy = Words.remedy(cell(line, "outcome"), binding.definition.outcomeNames());
      cells.fault(
          line,
          column("outcome"),
          Reason.BAD_VALUE,
          Message.of("This cohort has no such outcome. %s", remedy));
      return;
    }
    Map<String, Value> given = values.computeIfAbsent(at, time -> new LinkedHashMap<>());
    given.putAll(cells.values(line, binding.covariates, false));
    Set<String> unknown =
        Set.copyOf(Arrays.asList(cell(line, EventColumns.UNKNOWN).split(" ", -1)));
    binding.covariates.stream()
        .map(fed -> fed.covariate().name())
        .filter(unknown::contains)
        .forEach(name -> given.put(name, Value.UNKNOWN));
    facts.state(fact(type, at, line), line, binding.column(Role.AT));
    if (type == Event.Type.EXIT && !cell(line, "reason").isEmpty()) {
      facts.reasons.put(new Fact.Exit(at), cell(line, "reason"));
    }
  }

  private Fact fact(Event.Type type, long at, Line line) {
    Function<Role, @Nullable Long> time = role -> cells.time(line, binding.column(role), at);
    return switch (type) {
      case ENTRY ->
          new Fact.Entry(
              at, time.apply(Role.ORIGIN), time.apply(Role.BORN), cells.site(line), Map.of());
      case OUTCOME -> new Fact.Outcome(at, cell(line, "outcome"), time.apply(Role.AFTER));
      case EXIT -> new Fact.Exit(at);
      case CHANGE -> new Fact.Change(at, Map.of());
      default -> new Fact.Contact(at);
    };
  }

  /** Gives each time's final values to one of its facts, and puts the first entry first. */
  private void settleValues() {
    List<FileFacts.Stated> stated = new ArrayList<>(facts.facts);
    stated.sort(
        Comparator.comparing((FileFacts.Stated s) -> !(s.fact() instanceof Fact.Entry))
            .thenComparingLong(s -> s.fact().at()));
    facts.facts.clear();
    for (FileFacts.Stated item : stated) {
      Fact fact = item.fact();
      if (fact instanceof Fact.Entry || fact instanceof Fact.Change) {
        Map<String, Value> own = requireNonNullElse(values.remove(fact.at()), Map.of());
        fact =
            fact instanceof Fact.Entry e
                ? new Fact.Entry(e.at(), e.origin(), e.born(), e.site(), own)
                : new Fact.Change(fact.at(), own);
      }
      facts.state(fact, item.line(), item.column());
    }
  }
}

package org.riskset.intake.read;

import static org.riskset.base.Message.quote;

import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.base.Words;
import org.riskset.cohort.event.Event;
import org.riskset.cohort.event.Fact;
import org.riskset.cohort.event.StaffAction;
import org.riskset.cohort.field.Value;
import org.riskset.format.Line;
import org.riskset.format.table.Sheet;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.EventColumns;
import org.riskset.intake.mapping.IdentifierColumn;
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
    Map<String, String> identifiers = new LinkedHashMap<>();
    for (String column : sheet.columns()) {
      if (column.startsWith(EventColumns.COVARIATE)) {
        covariates.put(
            column.substring(EventColumns.COVARIATE.length()), Mapping.Source.of(column));
      } else if (column.startsWith(EventColumns.IDENTIFIER)) {
        identifiers.put(column.substring(EventColumns.IDENTIFIER.length()), column);
      } else if (!column.isEmpty() && !EventColumns.isFixed(column)) {
        throw Refusal.invalid(
            "The events layout has no column %s. A covariate's column is called covariates.NAME.",
            quote(column));
      }
    }
    return new Mapping(
        given.layout(),
        roles,
        Mapping.Dating.NONE,
        List.of(),
        null,
        false,
        null,
        Map.of(),
        List.of(),
        covariates,
        identifiers,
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
    reader.settle();
    binding.identifiers.forEach(reader::identify);
    return reader.facts;
  }

  private int column(String name) {
    return Arrays.stream(binding.cells.sheet.find(name)).findFirst().orElse(-1);
  }

  private String cell(Line line, String name) {
    return column(name) < 0 ? "" : line.cell(column(name));
  }

  private void take(Line line) {
    StaffAction.Type action = Words.find(StaffAction.Type.class, cell(line, "type")).orElse(null);
    if (action == null) {
      takeEvent(line);
    } else if (action == StaffAction.Type.NOTE) {
      facts.tally.add(ImportCounts.Case.NOTE_SKIPPED);
    } else if (action != StaffAction.Type.IDENTIFIERS) {
      facts.tally.add(ImportCounts.Case.MENDING_SKIPPED);
    }
  }

  private void takeEvent(Line line) {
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

    String visit = cell(line, EventColumns.VISIT);
    if (!visit.isEmpty() && binding.definition.protocol().visit(visit).isEmpty()) {
      cells.fault(
          line,
          column(EventColumns.VISIT),
          Reason.BAD_VALUE,
          Message.of("This cohort has no such visit. Declare it first."));
      return;
    }
    Fact fact = fact(type, at, line);
    boolean doesVisit = !visit.isEmpty() && type != Event.Type.ENTRY && type != Event.Type.EXIT;
    facts.facts.add(
        new FileFacts.Stated(fact, line, binding.column(Role.AT), doesVisit ? visit : null));
    if (type == Event.Type.EXIT && !cell(line, "reason").isEmpty()) {
      facts.reasons.put(fact, cell(line, "reason"));
    }
    if (type == Event.Type.CONTACT || type == Event.Type.EXIT) {
      Map<String, Value> values = values(line);
      if (!values.isEmpty()) {
        facts.state(new Fact.Change(at, values), line, binding.column(Role.AT));
      }
    }
  }

  private List<String> unknown(Line line) {
    return Arrays.asList(cell(line, EventColumns.UNKNOWN).split(" ", -1));
  }

  private Map<String, Value> values(Line line) {
    Map<String, Value> values = cells.values(line, binding.covariates, false);
    List<String> unknown = unknown(line);
    binding.covariates.stream()
        .map(fed -> fed.covariate().name())
        .filter(unknown::contains)
        .forEach(name -> values.put(name, Value.UNKNOWN));
    return values;
  }

  private Fact fact(Event.Type type, long at, Line line) {
    Function<Role, @Nullable Long> time = role -> cells.time(line, binding.column(role), at);
    return switch (type) {
      case ENTRY ->
          new Fact.Entry(
              at, time.apply(Role.ORIGIN), time.apply(Role.BORN), cells.site(line), values(line));
      case OUTCOME ->
          new Fact.Outcome(at, cell(line, "outcome"), time.apply(Role.AFTER), values(line));
      case EXIT -> new Fact.Exit(at);
      case CHANGE -> new Fact.Change(at, values(line), cells.site(line));
      default -> new Fact.Contact(at);
    };
  }

  /** Reads an identifier's last value. One that a retracted or corrected entry gave still holds. */
  private void identify(IdentifierColumn source) {
    cells.lines.stream()
        .filter(
            line ->
                source.text(line) != null
                    || unknown(line).contains(EventColumns.IDENTIFIER + source.name()))
        .reduce((earlier, later) -> later)
        .ifPresent(line -> cells.identify(source, List.of(line)));
  }

  /**
   * Whether a change that an erasure has emptied lies outside follow-up. One inside it still shows
   * that the patient was seen.
   */
  private boolean saysNothing(Fact fact) {
    return fact instanceof Fact.Change
        && fact.covariates().isEmpty()
        && fact.site() == null
        && count(other -> other instanceof Fact.Entry && other.at() <= fact.at())
            <= count(other -> other instanceof Fact.Exit && other.at() < fact.at());
  }

  private long count(Predicate<Fact> test) {
    return facts.facts.stream().map(FileFacts.Stated::fact).filter(test).count();
  }

  /** Puts the first entry first. */
  private void settle() {
    List<FileFacts.Stated> kept =
        facts.facts.stream()
            .filter(stated -> !saysNothing(stated.fact()))
            .sorted(
                Comparator.comparing((FileFacts.Stated s) -> !(s.fact() instanceof Fact.Entry))
                    .thenComparingLong(s -> s.fact().at()))
            .toList();
    facts.facts.clear();
    facts.facts.addAll(kept);
  }
}

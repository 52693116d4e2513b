package org.riskset.intake;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.riskset.cohort.Definition;
import org.riskset.cohort.EventRules;
import org.riskset.cohort.Value;
import org.riskset.intake.Mapping.Role;
import org.riskset.intake.sheet.Line;

/** A mapping held against a cohort and a file: each column's index, and each code's meaning. */
final class Binding {
  /** A status: an outcome, or else censored or lost. */
  record Ending(@Nullable String outcome, boolean lost) {}

  record Fed(int column, CovariateColumn covariate) {}

  record Switch(int column, String covariate, Value from, Value to) {}

  final Mapping mapping;
  final Cells cells;
  final Definition definition;
  final int statusColumn;
  final Codes<Ending> endings = new Codes<>();
  final Set<String> statusOutcomes = new HashSet<>();
  final Map<String, Integer> outcomeDates = new LinkedHashMap<>();
  final List<Fed> covariates = new ArrayList<>();
  final List<Switch> switches = new ArrayList<>();
  private final Map<Role, Integer> roles = new EnumMap<>(Role.class);
  private final List<Integer> timeColumns = new ArrayList<>();

  Binding(Mapping mapping, Cells cells, Definition definition, Instant now) {
    this.mapping = mapping;
    this.cells = cells;
    this.definition = definition;
    mapping.columns().forEach((role, name) -> roles.put(role, cells.index(name)));
    statusColumn = mapping.status() == null ? -1 : bind(mapping.status());
    mapping
        .outcomeDates()
        .forEach((outcome, name) -> outcomeDates.put(outcome(outcome), cells.index(name)));
    EventRules rules = new EventRules(definition, now);
    mapping
        .covariates()
        .forEach(
            (name, source) ->
                covariates.add(
                    new Fed(
                        cells.index(source.column()),
                        new CovariateColumn(name, source.values(), definition, rules))));
    for (Mapping.Switch step : mapping.switchDates()) {
      CovariateColumn values = new CovariateColumn(step.covariate(), Map.of(), definition, rules);
      switches.add(
          new Switch(
              cells.index(step.column()),
              step.covariate(),
              values.literal(step.from()),
              values.literal(step.to())));
    }
    roles.keySet().stream()
        .filter(role -> role != Role.PATIENT && role != Role.SITE)
        .forEach(role -> timeColumns.add(column(role)));
    timeColumns.addAll(outcomeDates.values());
    switches.forEach(step -> timeColumns.add(step.column()));
  }

  private int bind(Mapping.Status status) {
    status.outcomes().forEach((code, name) -> endings.put(code, new Ending(outcome(name), false)));
    status.censored().forEach(code -> endings.put(code, new Ending(null, false)));
    status.lost().forEach(code -> endings.put(code, new Ending(null, true)));
    statusOutcomes.addAll(status.outcomes().values());
    return cells.index(status.column());
  }

  private String outcome(String name) {
    definition.requireOutcome(name);
    return name;
  }

  /** The role's column, or −1. */
  int column(Role role) {
    return roles.getOrDefault(role, -1);
  }

  /** Shows a row's dates and numbers to their readers. */
  void survey(Line line) {
    timeColumns.forEach(column -> cells.surveyTime(line, column));
    for (Fed fed : covariates) {
      if (fed.covariate().isNumber()) {
        cells.numbers.survey(line, fed.column());
      }
    }
  }
}

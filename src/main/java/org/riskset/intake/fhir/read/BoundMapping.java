package org.riskset.intake.fhir.read;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Ticks;
import org.riskset.intake.fhir.mapping.CovariateValues;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.fhir.mapping.Use;
import org.riskset.intake.file.FileLayout;
import org.riskset.intake.mapping.Binding;
import org.riskset.intake.mapping.Mapping;

/** A FHIR mapping resolved against a cohort and a file. */
final class BoundMapping {
  final FhirMapping mapping;
  final Definition definition;
  final FileLayout layout;

  /** Today in the cohort's time zone, in ticks. */
  final long today;

  private final Map<String, CovariateValues> values = new HashMap<>();
  private final Map<String, String> usualUnits = new HashMap<>();
  private final Map<Use.Kind, List<Use>> usesOfKind;

  BoundMapping(
      FhirMapping mapping, Definition definition, Function<Use, String> usualUnit, Instant now) {
    this.mapping = mapping;
    this.definition = definition;
    today = Ticks.of(definition.today(now));
    usesOfKind = mapping.uses().stream().collect(Collectors.groupingBy(Use::kind));
    for (Use use : mapping.uses()) {
      if (use.isCovariate()) {
        values.put(use.name(), new CovariateValues(use, definition));
        usualUnits.put(use.name(), usualUnit.apply(use));
      }
    }
    List<Binding.Switch> switches =
        uses(Use.Kind.SWITCH).stream()
            .map(
                use ->
                    new Binding.Switch(
                        Match.TIME, use.name(), values(use).from(), values(use).to()))
            .toList();
    layout =
        new FileLayout(
            definition,
            Mapping.Layout.VISITS,
            !mapping.link(),
            true,
            Match.RESOURCE,
            List.of(),
            List.of(),
            switches,
            "",
            Match.SHOWN,
            IntStream.range(0, Match.SHOWN.size()).boxed().toList());
  }

  List<Use> uses(Use.Kind kind) {
    return usesOfKind.getOrDefault(kind, List.of());
  }

  CovariateValues values(Use covariate) {
    return requireNonNull(values.get(covariate.name()));
  }

  String usualUnit(Use covariate) {
    return usualUnits.getOrDefault(covariate.name(), "");
  }

  boolean isTerminal(String outcome) {
    return definition.outcomes().get(definition.outcomeIndex(outcome)).terminal();
  }
}

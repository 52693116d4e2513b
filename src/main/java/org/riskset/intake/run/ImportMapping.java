package org.riskset.intake.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.riskset.base.Message;
import org.riskset.base.Refusal;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.format.Unreadable;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.fhir.read.FhirFile;
import org.riskset.intake.fhir.resource.FhirExport;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.file.TableFile;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.read.Progress;

/** A mapping of any layout: that of a table's columns, or of FHIR resources. */
public sealed interface ImportMapping {
  /** Refuses JSON that is not a mapping. */
  static ImportMapping read(JsonNode json) {
    return FhirMapping.isOne(json)
        ? new OfFhir(FhirMapping.read(json))
        : new OfTable(Mapping.read(json));
  }

  /** The mapping as it was given. */
  ObjectNode json();

  /** Whether to enrol an id that differs from a known one only by zeros or case. */
  boolean newIds();

  /** Refuses a mapping that cannot fit the cohort, whatever the file. */
  void check(Definition definition);

  /** The FHIR resource types that it reads, starting with Patient; none for a table's mapping. */
  List<String> resourceTypes();

  /** Makes the first pass over a file, and refuses one of the other kind. */
  PatientFile open(Path file, String fileName, Definition definition, Progress progress);

  /** The mapping of a table. */
  record OfTable(Mapping mapping) implements ImportMapping {
    @Override
    public ObjectNode json() {
      return mapping.json();
    }

    @Override
    public boolean newIds() {
      return mapping.newIds();
    }

    @Override
    public void check(Definition definition) {
      if (mapping.entersAtZero() && definition.clock() == Clock.DATE) {
        throw Refusal.invalid("entry can be 0 only on the number clock. Name a column.");
      }
      Stream.concat(
              mapping.outcomeDates().keySet().stream(),
              Stream.ofNullable(mapping.status())
                  .flatMap(status -> status.outcomes().values().stream()))
          .forEach(definition::requireOutcome);
      Stream.of(
              mapping.covariates().keySet().stream(),
              mapping.repeats().stream().flatMap(visit -> visit.covariates().keySet().stream()),
              mapping.switchDates().stream().map(Mapping.Switch::covariate))
          .flatMap(names -> names)
          .forEach(definition.covariates()::requireRecorded);
      mapping.identifiers().keySet().forEach(definition.protocol()::requireIdentifier);
    }

    @Override
    public List<String> resourceTypes() {
      return List.of();
    }

    @Override
    public PatientFile open(Path file, String fileName, Definition definition, Progress progress) {
      if (FhirExport.recognises(file)) {
        throw new Unreadable(
            0,
            Message.of(
                "The file holds FHIR resources, and the mapping is for a table. Use a mapping whose layout is fhir; the preview can propose one."));
      }
      return TableFile.open(file, mapping, definition, progress);
    }
  }

  /** The mapping of FHIR resources. */
  record OfFhir(FhirMapping mapping) implements ImportMapping {
    @Override
    public ObjectNode json() {
      return mapping.json();
    }

    @Override
    public boolean newIds() {
      return mapping.newIds();
    }

    @Override
    public void check(Definition definition) {
      mapping.check(definition);
    }

    @Override
    public List<String> resourceTypes() {
      return mapping.resourceTypes();
    }

    @Override
    public PatientFile open(Path file, String fileName, Definition definition, Progress progress) {
      return new FhirFile(file, fileName, mapping, definition, progress);
    }
  }
}

package org.riskset.intake.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.riskset.base.Message;
import org.riskset.base.Words;
import org.riskset.cohort.definition.Definition;
import org.riskset.cohort.time.Clock;
import org.riskset.intake.fhir.mapping.FhirMapping;
import org.riskset.intake.file.PatientFile;
import org.riskset.intake.file.TableFile;
import org.riskset.intake.mapping.Mapping;
import org.riskset.intake.mapping.Mapping.Role;
import org.riskset.intake.result.FileRefusal;
import org.riskset.intake.result.Problem;
import org.riskset.json.Json;
import org.riskset.log.append.LogTransaction;
import org.riskset.log.store.Import;

/** Uses a cohort's earlier imports to decide how to treat the next one. */
final class EarlierImports {
  private static final String LINK = "link";

  private final ObjectNode json;
  private final List<Import> imports;
  private final List<Import> series;
  private final boolean links;

  /** Refuses a file without ids whose row numbers would be mistaken for existing patients. */
  EarlierImports(
      LogTransaction transaction, ImportMapping mapping, PatientFile file, String digest) {
    json = mapping.json();
    imports = Import.all(transaction.sql(), transaction.head());
    series = imports.stream().filter(done -> isOfSeries(Json.parse(done.mapping()))).toList();
    boolean populated = transaction.hasPatients();
    if (file.layout().idColumn() < 0
        && populated
        && imports.stream()
            .noneMatch(
                done ->
                    !done.retracted()
                        && !Json.parse(done.mapping()).hasNonNull(Words.of(Role.PATIENT))
                        && done.fileDigest().equals(digest))) {
      throw new FileRefusal(
          List.of(
              Problem.ofFile(
                  Message.of(
                      "The cohort has patients, and a file without ids cannot say which of them its rows are. Map a column to patient."))));
    }
    links =
        (file instanceof TableFile table && !json.hasNonNull(LINK))
            ? infersLink(table.mapping(), transaction.definition(), populated)
            : json.path(LINK).asBoolean();
  }

  /** FHIR exports are of one series even if a mapping has changed, since they have no columns. */
  private boolean isOfSeries(JsonNode earlier) {
    return FhirMapping.isOne(json)
        ? FhirMapping.isOne(earlier)
        : columns(earlier).equals(columns(json));
  }

  private static JsonNode columns(JsonNode mapping) {
    return ((ObjectNode) mapping).deepCopy().without(List.of(LINK, "format", "newIds"));
  }

  /**
   * Whether a file with no entry column is a secondary source, such as a death register or
   * laboratory results. It is if it cannot date an entry, or if it gives no end of follow-up and
   * its mapping did not enrol the cohort.
   */
  private boolean infersLink(Mapping mapping, Definition definition, boolean populated) {
    if (mapping.has(Role.ENTRY) || mapping.entersAtZero() || mapping.has(Role.ORIGIN)) {
      return false;
    }
    if (definition.clock() == Clock.DATE
        && mapping.layout() == Mapping.Layout.PATIENTS
        && !mapping.hasVisits()) {
      return true;
    }
    boolean hasEnrolled =
        series.stream().anyMatch(done -> !Json.parse(done.mapping()).path(LINK).asBoolean());
    return populated && !hasEnrolled && !mapping.hasEnd() && mapping.status() == null;
  }

  boolean links() {
    return links;
  }

  int nextNumber() {
    return imports.size() + 1;
  }

  Set<Integer> series() {
    return series.stream().map(Import::number).collect(Collectors.toSet());
  }

  Set<Integer> retracted() {
    return imports.stream()
        .filter(Import::retracted)
        .map(Import::number)
        .collect(Collectors.toSet());
  }

  String resolvedMapping() {
    return json.deepCopy().put(LINK, links).toString();
  }
}

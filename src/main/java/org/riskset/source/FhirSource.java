package org.riskset.source;

import java.util.Optional;
import java.util.Set;
import org.riskset.base.Message;
import org.riskset.outside.SettingGroup;
import org.riskset.outside.Timekeeper;
import org.riskset.source.fhir.BulkExport;
import org.riskset.source.fhir.FhirSettings;

/** Delivers a Bulk Data export as one zip of its NDJSON files. */
final class FhirSource extends DeclaredSource {
  private final FhirSettings settings;
  private final Timekeeper time;

  FhirSource(String name, SettingGroup declaration, Timekeeper time) {
    super(name, Kind.FHIR);
    this.settings = FhirSettings.read(declaration);
    this.time = time;
  }

  @Override
  Message check() {
    return new BulkExport(settings, Set.of(), time).check();
  }

  @Override
  public void fetch(Run run) {
    deliver(run, name() + ".zip", new BulkExport(settings, run.resourceTypes(), time)::writeTo);
  }

  Optional<String> publicKeys() {
    return settings.client().map(client -> client.key().publicKeySet());
  }
}

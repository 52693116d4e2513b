package org.riskset.intake.fhir.resource;

import org.riskset.base.Message;

/** Takes what {@link FhirExport} finds in a file. */
public interface ResourceSink {
  /** Takes a resource of any type. One that was not asked for has few of its elements. */
  void resource(Resource resource);

  /** Takes a line that is not a resource, with whatever could be read of it. */
  default void broken(Resource part, Message why) {}

  /** Takes the {@linkplain References key} of a resource that a Bundle asks to delete. */
  default void deleted(String key) {}
}

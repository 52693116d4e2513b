package org.riskset.intake.fhir.resource;

import org.riskset.base.Message;

/** Takes what {@link FhirExport} finds in a file, in order, though perhaps on another thread. */
public interface ResourceSink {
  /** Takes a resource of any type. One that was not asked for has few of its elements. */
  void resource(Resource resource);

  /** Whether it needs the displays of the codes that resources are selected by. */
  default boolean needsDisplays() {
    return false;
  }

  /** Takes a line that is not a resource, with whatever could be read of it. */
  default void broken(Resource part, Message why) {}

  /** Takes the {@linkplain References key} of a resource that a Bundle asks to delete. */
  default void deleted(String key) {}
}

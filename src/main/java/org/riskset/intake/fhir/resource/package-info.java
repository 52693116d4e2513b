/** Streams FHIR R4 resources from NDJSON, Bundles, and zip or gzip files of them. */
@NullMarked
package org.riskset.intake.fhir.resource;

import org.jspecify.annotations.NullMarked;

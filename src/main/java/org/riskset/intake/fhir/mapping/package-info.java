/** The mapping of the fhir layout: which resources are entries, contacts, outcomes and values. */
@NullMarked
package org.riskset.intake.fhir.mapping;

import org.jspecify.annotations.NullMarked;

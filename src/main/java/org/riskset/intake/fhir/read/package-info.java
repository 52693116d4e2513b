/** Groups the resources that a FHIR mapping selects by patient, and turns them into facts. */
@NullMarked
package org.riskset.intake.fhir.read;

import org.jspecify.annotations.NullMarked;

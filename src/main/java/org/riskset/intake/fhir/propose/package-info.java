/** Counts the codes in a FHIR file, and asks which of them define the cohort. */
@NullMarked
package org.riskset.intake.fhir.propose;

import org.jspecify.annotations.NullMarked;

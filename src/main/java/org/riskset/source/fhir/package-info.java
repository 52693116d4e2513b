/** A client of FHIR Bulk Data Access, authorised by SMART Backend Services. */
@NullMarked
package org.riskset.source.fhir;

import org.jspecify.annotations.NullMarked;

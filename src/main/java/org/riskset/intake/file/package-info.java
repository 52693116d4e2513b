/** A file as the importer sees it, whether it is a table or FHIR: each patient's facts. */
@NullMarked
package org.riskset.intake.file;

import org.jspecify.annotations.NullMarked;

/** Mappings, which say what each column of a file holds. */
@NullMarked
package org.riskset.intake.mapping;

import org.jspecify.annotations.NullMarked;

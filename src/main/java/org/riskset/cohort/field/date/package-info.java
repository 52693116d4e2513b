/** The field type {@code date}, which staff see and analyses do not. */
@NullMarked
package org.riskset.cohort.field.date;

import org.jspecify.annotations.NullMarked;

/** The field type {@code number}. */
@NullMarked
package org.riskset.cohort.field.number;

import org.jspecify.annotations.NullMarked;

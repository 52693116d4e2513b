/** The declarations of the derived types, {@code band} and {@code baseline}. */
@NullMarked
package org.riskset.cohort.field.derived;

import org.jspecify.annotations.NullMarked;

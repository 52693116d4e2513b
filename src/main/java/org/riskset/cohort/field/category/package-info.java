/** The field type {@code category}. */
@NullMarked
package org.riskset.cohort.field.category;

import org.jspecify.annotations.NullMarked;

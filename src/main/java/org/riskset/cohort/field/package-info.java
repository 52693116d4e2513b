/** Covariates, their values, and the interfaces that a field type implements. */
@NullMarked
package org.riskset.cohort.field;

import org.jspecify.annotations.NullMarked;

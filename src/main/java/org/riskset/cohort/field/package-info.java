/** Covariates and their values. */
@NullMarked
package org.riskset.cohort.field;

import org.jspecify.annotations.NullMarked;

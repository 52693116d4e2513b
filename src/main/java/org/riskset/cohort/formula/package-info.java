/** The expressions of formula fields: their parser, and their evaluation. */
@NullMarked
package org.riskset.cohort.formula;

import org.jspecify.annotations.NullMarked;

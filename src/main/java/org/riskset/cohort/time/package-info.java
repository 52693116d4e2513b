/** Dates and numbers as points in time. */
@NullMarked
package org.riskset.cohort.time;

import org.jspecify.annotations.NullMarked;

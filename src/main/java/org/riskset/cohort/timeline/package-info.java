/** A patient's events, projected to a timeline and to rows. */
@NullMarked
package org.riskset.cohort.timeline;

import org.jspecify.annotations.NullMarked;

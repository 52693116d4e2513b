/** Definitions, events, the rules of a history and its projection to rows. No clock, no I/O. */
@NullMarked
package org.riskset.cohort;

import org.jspecify.annotations.NullMarked;

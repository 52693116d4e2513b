/** The events that a log holds. */
@NullMarked
package org.riskset.cohort.event;

import org.jspecify.annotations.NullMarked;

/** Reads cohorts and their logs. */
@NullMarked
package org.riskset.log.read;

import org.jspecify.annotations.NullMarked;

/**
 * The rules of the staff's work on one patient: who they are, what is due, what is queried, and
 * mergers.
 */
@NullMarked
package org.riskset.cohort.ward;

import org.jspecify.annotations.NullMarked;

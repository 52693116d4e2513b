/** Counts of the selected rows, kept up to date patient by patient. */
@NullMarked
package org.riskset.rows.tally;

import org.jspecify.annotations.NullMarked;

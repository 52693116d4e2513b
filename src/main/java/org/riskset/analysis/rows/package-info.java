/**
 * From timelines to what an estimator takes: a selection of each patient's rows, and the tallies of
 * them that are maintained by signed deltas.
 */
@NullMarked
package org.riskset.analysis.rows;

import org.jspecify.annotations.NullMarked;

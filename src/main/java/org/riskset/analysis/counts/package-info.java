/** The catalogue's descriptive entries, which count patients in one pass over a snapshot. */
@NullMarked
package org.riskset.analysis.counts;

import org.jspecify.annotations.NullMarked;

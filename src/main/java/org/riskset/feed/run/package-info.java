/** Starts the runs that are due, once across all nodes, and imports what they fetch. */
@NullMarked
package org.riskset.feed.run;

import org.jspecify.annotations.NullMarked;

/** A cohort's dashboards: which panels they have, and the filters that govern those. */
@NullMarked
package org.riskset.dashboard.board;

import org.jspecify.annotations.NullMarked;

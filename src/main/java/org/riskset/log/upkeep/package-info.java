/** Verifies a log, rebuilds its rows, and keeps the state of imports. */
@NullMarked
package org.riskset.log.upkeep;

import org.jspecify.annotations.NullMarked;

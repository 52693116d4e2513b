/** Finds a table's header, units and totals among its rows. */
@NullMarked
package org.riskset.format.header;

import org.jspecify.annotations.NullMarked;

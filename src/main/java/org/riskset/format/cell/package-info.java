/** Reads one cell's text as a number, a date or a missing value. */
@NullMarked
package org.riskset.format.cell;

import org.jspecify.annotations.NullMarked;

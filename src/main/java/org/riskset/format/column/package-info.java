/** Reads dates and numbers, using the whole column to resolve ambiguous cells. */
@NullMarked
package org.riskset.format.column;

import org.jspecify.annotations.NullMarked;

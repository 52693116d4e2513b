/** Delimited text. */
@NullMarked
package org.riskset.format.csv;

import org.jspecify.annotations.NullMarked;

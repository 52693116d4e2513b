/** Rows of cells, which every file format reads and writes. */
@NullMarked
package org.riskset.format;

import org.jspecify.annotations.NullMarked;

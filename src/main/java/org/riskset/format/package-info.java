/** What every file format gives and takes: rows of cells. */
@NullMarked
package org.riskset.format;

import org.jspecify.annotations.NullMarked;

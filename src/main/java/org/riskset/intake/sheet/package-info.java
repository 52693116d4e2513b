/** A file as rows of cells, and a cell as a number or a date. It knows nothing of patients. */
@NullMarked
package org.riskset.intake.sheet;

import org.jspecify.annotations.NullMarked;

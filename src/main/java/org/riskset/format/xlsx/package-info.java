/** Excel's xlsx workbooks. */
@NullMarked
package org.riskset.format.xlsx;

import org.jspecify.annotations.NullMarked;

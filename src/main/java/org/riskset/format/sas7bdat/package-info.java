/** SAS data sets, as Shotwell and Cummins describe them in "SAS7BDAT Database Binary Format". */
@NullMarked
package org.riskset.format.sas7bdat;

import org.jspecify.annotations.NullMarked;

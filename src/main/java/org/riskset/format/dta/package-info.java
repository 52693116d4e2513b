/** Stata data sets, as Stata's {@code help dta} describes them. */
@NullMarked
package org.riskset.format.dta;

import org.jspecify.annotations.NullMarked;

/** What the files of SPSS, Stata and SAS share: a dictionary of variables, and typed cases. */
@NullMarked
package org.riskset.format.dataset;

import org.jspecify.annotations.NullMarked;

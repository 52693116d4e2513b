/** The catalogue: a parsed request, a selection of rows, an estimator, a result. */
@NullMarked
package org.riskset.analysis;

import org.jspecify.annotations.NullMarked;

/** The catalogue's curves and tests, which read only the maintained risk tables. */
@NullMarked
package org.riskset.analysis.curves;

import org.jspecify.annotations.NullMarked;

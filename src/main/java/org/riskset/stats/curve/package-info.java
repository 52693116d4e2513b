/** Non-parametric curves and tests. Each needs only risk tables, never the patients. */
@NullMarked
package org.riskset.stats.curve;

import org.jspecify.annotations.NullMarked;

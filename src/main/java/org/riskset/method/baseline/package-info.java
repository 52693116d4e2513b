/** A paper's Table 1: each group's characteristics at entry. */
@NullMarked
package org.riskset.method.baseline;

import org.jspecify.annotations.NullMarked;

/** Estimators: primitive arrays in, immutable results out. Pure, and usable as a library. */
@NullMarked
package org.riskset.stats;

import org.jspecify.annotations.NullMarked;

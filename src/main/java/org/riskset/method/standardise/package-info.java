/** A Cox model's survival for each level of a category, averaged over the same patients. */
@NullMarked
package org.riskset.method.standardise;

import org.jspecify.annotations.NullMarked;

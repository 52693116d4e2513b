/** The analysis {@code kaplan-meier}. */
@NullMarked
package org.riskset.method.kaplanmeier;

import org.jspecify.annotations.NullMarked;

/** The analysis {@code hazard}. */
@NullMarked
package org.riskset.method.hazard;

import org.jspecify.annotations.NullMarked;

/** The analysis {@code surveillance}. */
@NullMarked
package org.riskset.method.surveillance;

import org.jspecify.annotations.NullMarked;

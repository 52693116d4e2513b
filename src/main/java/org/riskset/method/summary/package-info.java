/** The analysis {@code summary}. */
@NullMarked
package org.riskset.method.summary;

import org.jspecify.annotations.NullMarked;

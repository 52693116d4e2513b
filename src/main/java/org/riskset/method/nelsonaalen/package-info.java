/** The analysis {@code nelson-aalen}. */
@NullMarked
package org.riskset.method.nelsonaalen;

import org.jspecify.annotations.NullMarked;

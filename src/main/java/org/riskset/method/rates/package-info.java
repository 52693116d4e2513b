/** The analysis {@code rates}. */
@NullMarked
package org.riskset.method.rates;

import org.jspecify.annotations.NullMarked;

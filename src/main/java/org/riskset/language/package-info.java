/** Messages, numbers and dates in each language. */
@NullMarked
package org.riskset.language;

import org.jspecify.annotations.NullMarked;

/** Messages, numbers and dates in English and in Portuguese. */
@NullMarked
package org.riskset.language;

import org.jspecify.annotations.NullMarked;

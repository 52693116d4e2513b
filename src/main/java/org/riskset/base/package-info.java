/** Messages, refusals, and the rules for text and numbers. */
@NullMarked
package org.riskset.base;

import org.jspecify.annotations.NullMarked;

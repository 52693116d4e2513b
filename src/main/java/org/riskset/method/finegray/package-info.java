/** The Fine-Gray model, and what is worked out from it. */
@NullMarked
package org.riskset.method.finegray;

import org.jspecify.annotations.NullMarked;
